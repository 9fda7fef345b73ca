#!/usr/bin/python3
"""Two water tanks behind a Modbus TCP server, for config/modbus.yaml. It needs pymodbus 3.0, as in Debian 12.

    /usr/bin/python3 simulators/modbus_plant.py [PORT]

The tanks move on by one step at each write to the pump, so the period does not matter.
"""
import asyncio
import logging
import random
import struct
import sys

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server.async_io import ModbusTcpServer

logging.disable(logging.ERROR)  # pymodbus logs an error whenever a client hangs up.
noise = random.Random(1)
levels = [0.1, 0.1]  # metres


def level_words():
    """The upper level in millimetres, then the lower as a float32 with its low word first."""
    high, low = struct.unpack(">HH", struct.pack(">f", levels[1]))
    return [round(1000 * levels[0]) & 0xFFFF, low, high]


class Pump(ModbusSequentialDataBlock):
    """One holding register, in hundredths of a percent."""

    def setValues(self, address, values):
        super().setValues(address, values)
        upper, lower = levels
        levels[0] = 0.8 * upper + 0.004 * values[0] / 100 + noise.gauss(0, 0.002)
        levels[1] = 0.9 * lower + 0.1 * upper - 0.01 + noise.gauss(0, 0.002)
        sensors.setValues(0, level_words())


sensors = ModbusSequentialDataBlock(0, level_words())


async def serve(port):
    device = ModbusSlaveContext(ir=sensors, hr=Pump(100, [0]), zero_mode=True)
    context = ModbusServerContext(slaves={1: device}, single=False)
    server = ModbusTcpServer(context, address=("127.0.0.1", port), allow_reuse_address=True)
    serving = asyncio.create_task(server.serve_forever())
    await asyncio.wait([server.serving, serving], return_when=asyncio.FIRST_COMPLETED)
    if not serving.done():
        print("listening on %s:%d" % server.server.sockets[0].getsockname(), file=sys.stderr, flush=True)
    await serving


asyncio.run(serve(int(sys.argv[1]) if len(sys.argv) > 1 else 5020))
