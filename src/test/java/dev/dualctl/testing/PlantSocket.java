package dev.dualctl.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.dualctl.internal.sim.Plant;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Arrays;

/** A plant's end of the wire on a plain blocking socket, sharing no code with the controller's end. */
public final class PlantSocket implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();

    public final Socket socket;
    public final DataInputStream in;

    public PlantSocket(int port) throws IOException {
        this(new Socket(InetAddress.getLoopbackAddress(), port));
    }

    public PlantSocket(Socket socket) throws IOException {
        this.socket = socket;
        socket.setTcpNoDelay(true);
        socket.setSoTimeout(60_000);
        in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
    }

    public static String frame(long t, double... state) {
        return "{\"t\":" + t + ",\"x\":" + Arrays.toString(state) + "}\n";
    }

    public void send(String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(UTF_8));
    }

    /** With its line end. */
    public String line() throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = 0; next != '\n'; line.write(next)) {
            next = in.read();
            if (next < 0) {
                throw new EOFException(line.toString(UTF_8));
            }
        }
        return line.toString(UTF_8);
    }

    public JsonNode reply() throws IOException {
        return JSON.readTree(line());
    }

    public JsonNode ask(String frame) throws IOException {
        send(frame);
        return reply();
    }

    /** One step of a plant in jsonl. Returns the input that it applied. */
    public double[] step(Plant plant, long t) throws IOException {
        double[] input = JSON.treeToValue(ask(frame(t, plant.state())).get("u"), double[].class);
        plant.step(input);
        return input;
    }

    /** Steps from {@code from} up to but not including {@code to}. */
    public void steps(Plant plant, long from, long to) throws IOException {
        for (long t = from; t < to; t++) {
            step(plant, t);
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
