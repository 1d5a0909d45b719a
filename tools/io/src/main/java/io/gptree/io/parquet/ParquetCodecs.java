package io.gptree.io.parquet;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import io.gptree.io.refusal.InputLimits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** Page decompression in plain Java, in place of the Hadoop codecs that Parquet would look for. */
final class ParquetCodecs implements CompressionCodecFactory {
    @Override
    public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
        return new BytesInputDecompressor() {
            @Override
            public BytesInput decompress(BytesInput page, int size) throws IOException {
                return BytesInput.from(inflate(codec, page.toInputStream().readAllBytes(), size));
            }

            @Override
            public void decompress(ByteBuffer input, int compressedSize, ByteBuffer output, int size)
                    throws IOException {
                byte[] page = new byte[compressedSize];
                input.get(page);
                output.put(inflate(codec, page, size));
            }

            @Override
            public void release() {}
        };
    }

    private static byte[] inflate(CompressionCodecName codec, byte[] page, int size) throws IOException {
        if (size < 0 || size > InputLimits.MAX_RECORD_SIZE) {
            throw new IOException("a page claims " + size + " bytes, over the limit of 1 GiB");
        }
        return switch (codec) {
            case UNCOMPRESSED -> page;
            case GZIP -> new GZIPInputStream(new ByteArrayInputStream(page)).readNBytes(size);
            case SNAPPY -> inflate(new SnappyDecompressor(), page, size);
            case ZSTD -> inflate(new ZstdDecompressor(), page, size);
            case LZ4_RAW -> inflate(new Lz4Decompressor(), page, size);
            default ->
                throw new IOException(
                        "it is compressed with " + codec + ", and only snappy, zstd, gzip and lz4 are read");
        };
    }

    private static byte[] inflate(Decompressor decompressor, byte[] page, int size) throws IOException {
        byte[] plain = new byte[size];
        if (size > 0 && decompressor.decompress(page, 0, page.length, plain, 0, size) != size) {
            throw new IOException("a page is shorter than it claims");
        }
        return plain;
    }

    @Override
    public BytesInputCompressor getCompressor(CompressionCodecName codec) {
        throw new UnsupportedOperationException("Parquet is only read");
    }

    @Override
    public void release() {}
}
