package io.gptree.io.stream;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.jspecify.annotations.Nullable;

/** The ways in which a whole input may be compressed. Each may be several members, one after another. */
enum Compression {
    GZIP("\u001f\u008b"),
    BZIP2("BZh[1-9](1AY&SY|\u0017rE8P)"),
    XZ("\u00fd7zXZ\0"),
    /** It may start with a frame that is to be skipped. The library's limit on the window is 128 MiB. */
    ZSTD("\\(\u00b5/\u00fd|[P-_]\\*M\u0018");

    /** The extensions of them all. */
    static final String SUFFIX = "(\\.(gz|gzip|bz2|xz|zst|zstd))*";

    /** A third of 256 MB has room for the dictionary of xz -9. */
    private static final int XZ_KIBIBYTES =
            (int) Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 3 / 1024);

    private final Pattern magic;

    Compression(String magic) {
        this.magic = Pattern.compile(magic);
    }

    /** By the first bytes, as Latin-1. */
    static @Nullable Compression of(String start) {
        return Stream.of(values())
                .filter(each -> each.magic.matcher(start).lookingAt())
                .findFirst()
                .orElse(null);
    }

    InputStream open(InputStream in) throws IOException {
        return switch (this) {
            // The JDK's own stream takes a pause in a pipe for the end.
            case GZIP ->
                GzipCompressorInputStream.builder()
                        .setInputStream(in)
                        .setDecompressConcatenated(true)
                        .get();
            case BZIP2 -> new BZip2CompressorInputStream(in, true);
            case XZ ->
                XZCompressorInputStream.builder()
                        .setInputStream(in)
                        .setDecompressConcatenated(true)
                        .setMemoryLimitKiB(XZ_KIBIBYTES)
                        .get();
            case ZSTD -> new ZstdInputStreamNoFinalizer(in);
        };
    }
}
