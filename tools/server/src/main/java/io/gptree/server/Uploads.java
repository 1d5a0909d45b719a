package io.gptree.server;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.util.BufferUtil;
import org.jspecify.annotations.Nullable;

/** Takes in the bodies of requests as they come, with no thread or query held meanwhile. Together they have a bound on memory. */
final class Uploads {
    private final Limits limits;
    private final AtomicLong room;

    Uploads(Limits limits) {
        this.limits = limits;
        this.room = new AtomicLong(
                Math.max(2L * limits.bodyBytes(), Runtime.getRuntime().maxMemory() / 8));
    }

    /** Sets the exchange's body and calls back with null, or calls back with a failure. */
    void receive(Exchange exchange, Consumer<@Nullable Throwable> then) {
        new Upload(exchange, then).run();
    }

    private final class Upload implements Runnable {
        private final Exchange exchange;
        private final Consumer<@Nullable Throwable> then;
        private final ByteArrayOutputStream body = new ByteArrayOutputStream();

        /** The size at which the client is given more time. */
        private long milestone;

        Upload(Exchange exchange, Consumer<@Nullable Throwable> then) {
            this.exchange = exchange;
            this.then = then;
        }

        @Override
        public void run() {
            Throwable failure = null;
            try {
                if (!readAvailable()) {
                    exchange.request.demand(this);
                    return;
                }
                exchange.received(body.toByteArray());
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                failure = e;
            }
            exchange.stopWaiting();
            room.addAndGet(body.size());
            then.accept(failure);
        }

        /** Returns whether that was all. */
        private boolean readAvailable() throws IOException {
            requireWithinLimit(exchange.request.getLength());
            for (Content.Chunk chunk = exchange.request.read(); chunk != null; chunk = exchange.request.read()) {
                try {
                    if (Content.Chunk.isFailure(chunk)) {
                        throw new IOException(chunk.getFailure());
                    }
                    append(BufferUtil.toArray(chunk.getByteBuffer()));
                    if (chunk.isLast()) {
                        return true;
                    }
                } finally {
                    chunk.release();
                }
            }
            if (body.size() >= milestone) {
                milestone = (long) body.size() + Exchange.CHUNK;
                exchange.limitWaiting();
            }
            return false;
        }

        private void append(byte[] bytes) {
            requireWithinLimit((long) body.size() + bytes.length);
            body.writeBytes(bytes);
            if (room.addAndGet(-bytes.length) < 0) {
                throw new Refusal(503, "the server is taking in too many bodies at once");
            }
        }

        private void requireWithinLimit(long bytes) {
            if (bytes > limits.bodyBytes()) {
                throw new Refusal(413, "the body is over the limit of " + limits.bodyBytes() + " bytes");
            }
        }
    }
}
