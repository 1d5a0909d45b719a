package io.gptree.io.parquet;

import com.github.luben.zstd.Zstd;
import io.airlift.compress.MalformedInputException;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.brotli.dec.BrotliInputStream;

/** The compression of pages, in place of the Hadoop codecs that Parquet would look for. */
final class Codecs {
    private Codecs() {}

    static byte[] decompress(CompressionCodec codec, byte[] page, int size) throws IOException {
        if (codec == CompressionCodec.UNCOMPRESSED || size == 0) {
            return size == 0 ? new byte[0] : page;
        }
        byte[] plain = new byte[size];
        long length =
                switch (codec) {
                    case GZIP -> readAll(new GZIPInputStream(new ByteArrayInputStream(page)), plain);
                    case BROTLI -> readAll(new BrotliInputStream(new ByteArrayInputStream(page)), plain);
                    case ZSTD -> Zstd.decompressByteArray(plain, 0, size, page, 0, page.length);
                    case SNAPPY -> new SnappyDecompressor().decompress(page, 0, page.length, plain, 0, size);
                    case LZ4_RAW -> lz4(page, plain);
                    case LZ4 -> hadoopLz4(page, plain);
                    default ->
                        throw new IOException("it is compressed with " + codec
                                + ", and only snappy, zstd, gzip, brotli and lz4 are read");
                };
        if (length != size) {
            throw new IOException("a page is shorter than it claims");
        }
        return plain;
    }

    private static int readAll(InputStream in, byte[] into) throws IOException {
        try (in) {
            return in.readNBytes(into, 0, into.length);
        }
    }

    private static int lz4(byte[] page, byte[] plain) {
        return new Lz4Decompressor().decompress(page, 0, page.length, plain, 0, plain.length);
    }

    /** Hadoop puts its plain length before each block, and its packed length before each piece of that. Other writers do not. */
    private static int hadoopLz4(byte[] page, byte[] plain) {
        ByteBuffer in = ByteBuffer.wrap(page);
        int length = 0;
        try {
            while (in.hasRemaining()) {
                for (int end = length + in.getInt(); length < end; ) {
                    int packed = in.getInt();
                    length += new Lz4Decompressor()
                            .decompress(page, in.position(), packed, plain, length, plain.length - length);
                    in.position(in.position() + packed);
                }
            }
        } catch (MalformedInputException | IllegalArgumentException | BufferUnderflowException notFramed) {
            length = 0;
        }
        return length == plain.length ? length : lz4(page, plain);
    }

    /** What files are written with. */
    static final class Zstandard implements CompressionCodecFactory.BytesInputCompressor {
        private static final int LEVEL = 3;

        @Override
        public BytesInput compress(BytesInput page) throws IOException {
            ByteArrayOutputStream plain = new ByteArrayOutputStream(Math.toIntExact(page.size()));
            page.writeAllTo(plain);
            return BytesInput.from(Zstd.compress(plain.toByteArray(), LEVEL));
        }

        @Override
        public CompressionCodecName getCodecName() {
            return CompressionCodecName.ZSTD;
        }

        @Override
        public void release() {}
    }
}
