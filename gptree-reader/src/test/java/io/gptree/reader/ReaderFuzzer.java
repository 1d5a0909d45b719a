package io.gptree.reader;

import io.gptree.format.internal.Header;
import io.gptree.format.internal.Section;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A Jazzer target: see docs/contributing.md. Its input is a list of edits to a sound file. */
public final class ReaderFuzzer {
    private static Path file;
    private static byte[][] samples;

    private ReaderFuzzer() {}

    public static void fuzzerInitialize() throws IOException {
        file = Files.createTempFile("fuzz", ".gpt");
        file.toFile().deleteOnExit();
        samples = new byte[Damage.Sample.values().length][];
        for (Damage.Sample sample : Damage.Sample.values()) {
            samples[sample.ordinal()] = sample.write(file);
        }
    }

    public static void fuzzerTestOneInput(byte[] edits) throws IOException {
        byte[] bytes = samples[edits.length / 3 % samples.length].clone();
        int body = Header.bytes(Section.values().length);
        for (int i = 0; i + 2 < edits.length; i += 3) {
            bytes[body + ((edits[i] & 0xFF) << 8 | edits[i + 1] & 0xFF) % (bytes.length - body)] = edits[i + 2];
        }
        Files.delete(file);
        Damage.exercise(Files.write(file, Damage.reseal(bytes)));
    }
}
