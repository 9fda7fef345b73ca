#!/usr/bin/python3
"""Writes the workbooks and MATLAB files here, with SciPy, openpyxl and XlsxWriter. All hold one record of y+ = 0.8 y + 0.5 u + 1."""
import datetime
import pathlib
import random

import numpy
import openpyxl
import scipy.io
import xlsxwriter

HERE = pathlib.Path(__file__).parent
dice = random.Random(1)
t, u, y = [0.5 * k for k in range(40)], [round(dice.uniform(1, 2), 3) for _ in range(40)], [5.0]
for drive in u[:-1]:
    y.append(0.8 * y[-1] + 0.5 * drive + 1)
record = numpy.array([t, u, y])


def mat(name, **variables):
    scipy.io.savemat(HERE / f"{name}.mat", variables, do_compression=True)


mat("vectors", t=t, u=numpy.array([u]).T, y=y, spectrum=numpy.ones(64), gain=3.0)
mat("struct", rig={"time": t, "u": u, "y": y, "operator": "lab"})
mat("named-matrix", data=record.T, colheaders=numpy.array(["t", "u", "y"], dtype=object))
mat("rows", ans=record)
signals = numpy.array([(numpy.array([u]).T, "u"), (numpy.array([y]).T, "y")], dtype=[("values", object), ("label", object)])
mat("simulink", out={"time": numpy.array([t]).T, "signals": signals})

book = openpyxl.Workbook()
book.active.title = "Notes"
for row in ["Gain", "Offset"], [2, 3], [4, 5]:
    book.active.append(row)
for title, gain in ("Run 1", 1), ("Run 2", 2):
    sheet = book.create_sheet(title)
    for row in [None, None, "Tank 2"], [None, None, 40, 0.5, 3], [], [None, None, "Time", "u", "y"], [None, None, "s", "V", "m"]:
        sheet.append(row)
    for k in range(40):
        sheet.append([None, None, datetime.datetime(2026, 1, 2, 23, 59, 50) + datetime.timedelta(seconds=t[k]), u[k] / gain, y[k]])
    sheet.append([None, None, "Mean", numpy.mean(u), numpy.mean(y)])
book.save(HERE / "sheets.xlsx")

with xlsxwriter.Workbook(HERE / "formulas.xlsx") as book:
    sheet = book.add_worksheet()
    sheet.write_row(0, 0, ["t", "u", "y", "remark"])
    for k in range(40):
        sheet.write_formula(k + 1, 0, f"=0.5*{k}", None, t[k])
        sheet.write_string(k + 1, 1, str(u[k]).replace(".", ","))
        sheet.write_number(k + 1, 2, y[k])
    sheet.write_formula(40, 2, "=NA()", None, "#N/A")
    sheet.write_string(7, 3, "valve opened")
