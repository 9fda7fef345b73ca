package dev.dualctl.internal.link.modbus;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.digitalpetri.modbus.ExceptionCode;
import com.digitalpetri.modbus.MbapHeader;
import com.digitalpetri.modbus.ModbusPduSerializer.DefaultRequestSerializer;
import com.digitalpetri.modbus.ModbusPduSerializer.DefaultResponseSerializer;
import com.digitalpetri.modbus.ModbusTcpFrame;
import com.digitalpetri.modbus.exceptions.ModbusException;
import com.digitalpetri.modbus.pdu.ModbusPdu;
import com.digitalpetri.modbus.pdu.ReadCoilsRequest;
import com.digitalpetri.modbus.pdu.ReadCoilsResponse;
import com.digitalpetri.modbus.pdu.ReadDiscreteInputsRequest;
import com.digitalpetri.modbus.pdu.ReadDiscreteInputsResponse;
import com.digitalpetri.modbus.pdu.ReadHoldingRegistersRequest;
import com.digitalpetri.modbus.pdu.ReadHoldingRegistersResponse;
import com.digitalpetri.modbus.pdu.ReadInputRegistersRequest;
import com.digitalpetri.modbus.pdu.ReadInputRegistersResponse;
import com.digitalpetri.modbus.pdu.WriteMultipleRegistersRequest;
import com.digitalpetri.modbus.pdu.WriteMultipleRegistersResponse;
import com.digitalpetri.modbus.pdu.WriteSingleRegisterRequest;
import com.digitalpetri.modbus.pdu.WriteSingleRegisterResponse;
import com.digitalpetri.modbus.tcp.ModbusTcpCodec;
import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.link.NetworkErrors;
import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Future;
import reactor.netty.Connection;

/**
 * Requests on one connection to a Modbus device, one at a time, as small devices need. Everything happens on the loop,
 * and a request that fails does so with an {@link IOException} that says why.
 */
final class ModbusSession {
    /** After this many requests in a row with no answer, the connection is made anew. */
    private static final int MAX_TIMEOUTS = 3;

    private static final int EXCEPTION_FLAG = 0x80;
    private static final int MAX_PDU_BYTES = 253;

    private final Channel channel;
    private final ModbusSettings settings;

    /** Completes when the last request in line is over, however it ends. */
    private CompletableFuture<?> line = CompletableFuture.completedFuture(null);

    private CompletableFuture<ByteBuffer> awaited = new CompletableFuture<>();
    private int transaction;
    private int timeouts;

    ModbusSession(Connection connection, ModbusSettings settings) {
        this.settings = settings;
        channel = connection.channel();
        channel.config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, false);
        channel.closeFuture().addListener(closed -> fail("the connection is closed"));
        connection
                .addHandlerLast(new ModbusTcpCodec())
                .inbound()
                .receiveObject()
                .ofType(ModbusTcpFrame.class)
                .subscribe(this::received, failure -> close(), this::close);
    }

    boolean isOpen() {
        return channel.isActive();
    }

    boolean isIdle() {
        return line.isDone();
    }

    void close() {
        var unused = channel.close();
    }

    /** The bytes of a block. */
    CompletableFuture<byte[]> read(RegisterBlock block) {
        ModbusPdu request = switch (block.table()) {
            case HOLDING -> new ReadHoldingRegistersRequest(block.address(), block.words());
            case INPUT -> new ReadInputRegistersRequest(block.address(), block.words());
            case COIL -> new ReadCoilsRequest(block.address(), block.words());
            case DISCRETE -> new ReadDiscreteInputsRequest(block.address(), block.words());
        };
        boolean bits = block.table().holdsBits();
        int expected = bits ? (block.words() + 7) / 8 : 2 * block.words();
        return ask(request, "reading " + block).thenApply(response -> {
            byte[] bytes = data(response);
            if (bytes.length != expected) {
                throw failure("reading " + block + ": expected " + expected + " bytes, found " + bytes.length);
            }
            return bits ? asWords(bytes, block.words()) : bytes;
        });
    }

    /** With function 16. */
    CompletableFuture<Void> writeAtOnce(RegisterBlock block, byte[] bytes) {
        return write(
                new WriteMultipleRegistersRequest(block.address(), block.words(), bytes),
                new WriteMultipleRegistersResponse(block.address(), block.words()),
                block);
    }

    /** With function 6. */
    CompletableFuture<Void> writeWordByWord(RegisterBlock block, byte[] bytes) {
        CompletableFuture<?>[] words = new CompletableFuture<?>[block.words()];
        for (int k = 0; k < words.length; k++) {
            int value = ByteBuffer.wrap(bytes).getChar(2 * k);
            words[k] = write(
                    new WriteSingleRegisterRequest(block.address() + k, value),
                    new WriteSingleRegisterResponse(block.address() + k, value),
                    block);
        }
        return CompletableFuture.allOf(words);
    }

    /** Whether a request failed because the device does not have its function. */
    static boolean isIllegalFunction(Throwable failure) {
        return NetworkErrors.describe(failure).endsWith(exception(ExceptionCode.ILLEGAL_FUNCTION.getCode()));
    }

    private CompletableFuture<Void> write(ModbusPdu request, ModbusPdu confirmation, RegisterBlock block) {
        return ask(request, "writing " + block).thenAccept(response -> {
            if (!response.equals(confirmation)) {
                throw failure("writing " + block + ": the device confirms something else");
            }
        });
    }

    private static byte[] data(ModbusPdu response) {
        if (response instanceof ReadHoldingRegistersResponse holding) {
            return holding.registers();
        }
        if (response instanceof ReadInputRegistersResponse input) {
            return input.registers();
        }
        return response instanceof ReadCoilsResponse coils
                ? coils.coils()
                : ((ReadDiscreteInputsResponse) response).inputs();
    }

    private static byte[] asWords(byte[] bits, int count) {
        ByteBuffer words = ByteBuffer.allocate(2 * count);
        for (int k = 0; k < count; k++) {
            words.putChar((char) (bits[k / 8] >> (k % 8) & 1));
        }
        return words.array();
    }

    private CompletableFuture<ModbusPdu> ask(ModbusPdu request, String purpose) {
        CompletableFuture<ModbusPdu> answer = line.thenCompose(unused -> send(request))
                .thenApply(pdu -> decode(request.getFunctionCode(), pdu))
                .exceptionally(cause -> {
                    throw failure(purpose + ": " + NetworkErrors.describe(cause));
                });
        line = answer.handle((response, cause) -> null);
        return answer;
    }

    private CompletableFuture<ByteBuffer> send(ModbusPdu request) {
        if (!isOpen()) {
            throw failure("the connection is closed");
        }
        ByteBuffer pdu = ByteBuffer.allocate(MAX_PDU_BYTES);
        try {
            DefaultRequestSerializer.INSTANCE.encode(request, pdu);
        } catch (ModbusException e) {
            throw new CompletionException(e);
        }
        transaction = (transaction + 1) & 0xffff;
        awaited = new CompletableFuture<>();
        Future<?> timer =
                channel.eventLoop().schedule(this::timedOut, settings.timeout().toNanos(), NANOSECONDS);
        CompletableFuture<ByteBuffer> answer = awaited.whenComplete((response, cause) -> timer.cancel(false));
        MbapHeader header = new MbapHeader(transaction, 0, 1 + pdu.flip().remaining(), settings.unit());
        var unused = channel.writeAndFlush(new ModbusTcpFrame(header, pdu));
        return answer;
    }

    /** An answer to a request that was given up is dropped. */
    private void received(ModbusTcpFrame frame) {
        MbapHeader header = frame.header();
        if (header.transactionId() != transaction) {
            return;
        }
        timeouts = 0;
        if (header.protocolId() != 0) {
            fail("the answer has protocol id " + header.protocolId() + ", and Modbus has 0");
        } else if (header.unitId() != settings.unit()) {
            fail("the answer is from unit " + header.unitId() + ", and not from " + settings.unit());
        } else {
            awaited.complete(frame.pdu());
        }
    }

    private void timedOut() {
        fail("no answer within " + Numbers.brief(settings.timeout().toNanos() / 1e6) + " ms");
        if (++timeouts >= MAX_TIMEOUTS) {
            close();
        }
    }

    private void fail(String cause) {
        awaited.completeExceptionally(new IOException(cause));
    }

    private static ModbusPdu decode(int function, ByteBuffer pdu) {
        int answered = pdu.remaining() < 2 ? -1 : pdu.get(pdu.position()) & 0xff;
        if (answered == (function | EXCEPTION_FLAG)) {
            throw failure(exception(pdu.get(pdu.position() + 1) & 0xff));
        }
        if (answered != function) {
            throw failure("the answer is for another function");
        }
        try {
            return DefaultResponseSerializer.INSTANCE.decode(function, pdu);
        } catch (ModbusException | RuntimeException cutShort) {
            throw failure("the answer is malformed");
        }
    }

    private static String exception(int code) {
        return "the device answers with exception " + code
                + ExceptionCode.from(code)
                        .map(known ->
                                ", " + known.name().toLowerCase(Locale.ROOT).replace('_', ' '))
                        .orElse("");
    }

    private static CompletionException failure(String cause) {
        return new CompletionException(new IOException(cause));
    }
}
