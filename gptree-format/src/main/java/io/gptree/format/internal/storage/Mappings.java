package io.gptree.format.internal.storage;

import java.io.IOException;
import java.lang.ref.Cleaner;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;

/**
 * Memory mappings that are released together, at once, with no JVM flag and no warning. The caller must see to it
 * that nothing reads them afterwards. Those that are never closed are released some time after this object becomes
 * unreachable, so whoever reads them must keep it reachable.
 */
public abstract class Mappings implements AutoCloseable {
    private static final int FIRST_RELEASE_WITH_ARENAS = 22;

    public static Mappings create() {
        try {
            return Runtime.version().feature() >= FIRST_RELEASE_WITH_ARENAS ? new InArena() : new WithCleaner();
        } catch (ReflectiveOperationException e) {
            throw unsupported(e);
        }
    }

    public final MappedByteBuffer map(FileChannel channel, FileChannel.MapMode mode, long offset, int length)
            throws IOException {
        try {
            MappedByteBuffer buffer = mapRange(channel, mode, offset, length);
            buffer.order(ByteOrder.LITTLE_ENDIAN);
            return buffer;
        } catch (ReflectiveOperationException e) {
            if (e instanceof InvocationTargetException && e.getCause() instanceof IOException cause) {
                throw cause;
            }
            throw unsupported(e);
        }
    }

    @Override
    public final void close() {
        try {
            release();
        } catch (ReflectiveOperationException e) {
            throw unsupported(e);
        }
    }

    abstract MappedByteBuffer mapRange(FileChannel channel, FileChannel.MapMode mode, long offset, int length)
            throws IOException, ReflectiveOperationException;

    abstract void release() throws ReflectiveOperationException;

    private static IllegalStateException unsupported(ReflectiveOperationException cause) {
        return new IllegalStateException("cannot manage memory mappings on this JVM", cause);
    }

    /** The foreign memory API, by reflection because the code is compiled for Java 17. */
    private static final class InArena extends Mappings {
        /** A shared arena, unlike a plain mapping, is never released by the collector. */
        private static final Cleaner CLEANER = Cleaner.create();

        private final Class<?> arenaType = Class.forName("java.lang.foreign.Arena");
        private final Object arena = arenaType.getMethod("ofShared").invoke(null);
        private final Method map =
                FileChannel.class.getMethod("map", FileChannel.MapMode.class, long.class, long.class, arenaType);
        private final Method asByteBuffer = map.getReturnType().getMethod("asByteBuffer");
        private final Cleaner.Cleanable closing = CLEANER.register(this, new Closing(arenaType, arena));

        InArena() throws ReflectiveOperationException {}

        @Override
        MappedByteBuffer mapRange(FileChannel channel, FileChannel.MapMode mode, long offset, int length)
                throws ReflectiveOperationException {
            return (MappedByteBuffer) asByteBuffer.invoke(map.invoke(channel, mode, offset, (long) length, arena));
        }

        @Override
        void release() {
            closing.clean();
        }
    }

    private record Closing(Class<?> arenaType, Object arena) implements Runnable {
        @Override
        public void run() {
            try {
                arenaType.getMethod("close").invoke(arena);
            } catch (ReflectiveOperationException e) {
                throw unsupported(e);
            }
        }
    }

    /** {@code Unsafe.invokeCleaner}, which later releases warn about. */
    private static final class WithCleaner extends Mappings {
        private final List<MappedByteBuffer> buffers = new ArrayList<>();

        @Override
        MappedByteBuffer mapRange(FileChannel channel, FileChannel.MapMode mode, long offset, int length)
                throws IOException {
            MappedByteBuffer buffer = channel.map(mode, offset, length);
            buffers.add(buffer);
            return buffer;
        }

        @Override
        void release() throws ReflectiveOperationException {
            Class<?> unsafeType = Class.forName("sun.misc.Unsafe");
            Field instance = unsafeType.getDeclaredField("theUnsafe");
            instance.setAccessible(true);
            Method invokeCleaner = unsafeType.getMethod("invokeCleaner", ByteBuffer.class);
            for (MappedByteBuffer buffer : buffers) {
                invokeCleaner.invoke(instance.get(null), buffer);
            }
            buffers.clear();
        }
    }
}
