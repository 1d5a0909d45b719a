package io.gptree.reader;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.format.CorruptIndexException;
import io.gptree.format.IndexFormatException;
import io.gptree.format.NotAnIndexException;
import io.gptree.format.UnsupportedFormatException;
import io.gptree.format.internal.Header;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Section;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(300)
class DamageTest {
    private static final int TRIALS = 12 * Integer.getInteger("gptree.rounds", 4);
    private static final Set<String> OF_THE_TREE =
            Set.of("nodes", "lists", "parts", "holes", "ids", "sub-roots", "owners", "indexed-fields");

    @TempDir
    Path folder;

    private Path holding(byte[] bytes) throws IOException {
        // A new file each time: writing over one makes some file systems flush it.
        Files.deleteIfExists(folder.resolve("damaged.gpt"));
        return Files.write(folder.resolve("damaged.gpt"), bytes);
    }

    private byte[] sample() throws IOException {
        return Damage.Sample.DECIMAL.write(folder.resolve("f.gpt"));
    }

    @Test
    void aFileCutAtAnyLengthIsRefusedAtOpen() throws IOException {
        byte[] whole = sample();
        for (int length = 0; length <= whole.length + 1; length++) {
            Path cut = holding(Arrays.copyOf(whole, length));
            Class<? extends Exception> expected = length < 8 ? NotAnIndexException.class : CorruptIndexException.class;
            if (length != whole.length) {
                assertThrows(expected, () -> GpTree.open(cut));
            }
        }
    }

    @Test
    void anyChangedByteIsRefusedByVerify() throws IOException {
        byte[] whole = sample();
        for (int at = 0; at < whole.length; at++) {
            byte[] changed = whole.clone();
            changed[at] ^= (byte) (1 << at % 8);
            Path file = holding(changed);
            assertThrows(IndexFormatException.class, () -> GpTree.open(file, OpenMode.VERIFY), "byte " + at);
        }
    }

    /** With the checksums made good again, a change to the tree must be caught, or else change no answer. */
    @ParameterizedTest
    @EnumSource(Damage.Sample.class)
    void damageIsHarmlessAndWhatPassesTheStructuralChecksAnswersRightly(Damage.Sample sample) throws IOException {
        byte[] whole = sample.write(folder.resolve("f.gpt"));
        List<Object> expected = answers(holding(whole));
        Random random = new Random(1);
        int caught = 0;
        for (Header.Slot slot : slots()) {
            for (int trial = 0; trial < Math.min(3 * slot.length(), TRIALS); trial++) {
                int at = random.nextInt((int) slot.length());
                int flipped = trial % 4 == 0 ? 0xFF : 1 << random.nextInt(8);
                String where = slot.label() + " byte " + at + " ^ " + flipped;
                byte[] changed = whole.clone();
                changed[(int) slot.offset() + at] ^= (byte) flipped;
                Path file = holding(Damage.reseal(changed));
                assertDoesNotThrow(() -> Damage.exercise(file), where);
                try {
                    GpTree.open(file, OpenMode.VERIFY).close();
                } catch (CorruptIndexException e) {
                    caught++;
                    continue;
                }
                assertTrue(!OF_THE_TREE.contains(slot.label()) || expected.equals(answers(file)), where);
            }
        }
        assertTrue(caught > 4 * TRIALS);
    }

    @ParameterizedTest
    @CsvSource({"8, 0", "8, 9", "11, 128", "12, 33", "15, 128"})
    void anImpossibleSizeOfAVertexIsRefusedAtOpen(int offset, int value) throws IOException {
        byte[] changed = sample();
        changed[(int) slots().get(0).offset() + offset] = (byte) value;
        Path file = holding(Damage.reseal(changed));
        String message = assertThrows(CorruptIndexException.class, () -> GpTree.open(file))
                .getMessage();
        assertTrue(message.contains("section vertices"), message);
    }

    private static List<Object> answers(Path file) throws IOException {
        List<Object> answers = new ArrayList<>();
        try (GpTree index = GpTree.open(file)) {
            for (int i = 0; i < 33 * 33; i++) {
                double x = i % 33 / 2.0;
                double y = Math.floorDiv(i, 33) / 2.0;
                answers.add(
                        Arrays.toString(Fixtures.sorted(index.intersecting(Fixtures.box(x, y, x + i % 5, y + i % 5)))));
                answers.add(
                        i % 11 == 0 && index.fields().contains("name")
                                ? index.neighbors(Query.withinDistance(Fixtures.point(x, y), 2)
                                        .toEdges()
                                        .where(Filter.equal("name", "square")))
                                : i);
                answers.add(i % 7 == 0 ? index.nearest(Fixtures.point(x, y), 4) : index.idAt(x, y, -1));
            }
        }
        return answers;
    }

    private List<Header.Slot> slots() throws IOException {
        try (IndexFile file = IndexFile.open(folder.resolve("f.gpt"))) {
            return file.header.slots();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"00ff48"})
    void whatTheFuzzerFoundIsHarmless(String edits) throws IOException {
        ReaderFuzzer.fuzzerInitialize();
        assertDoesNotThrow(() -> ReaderFuzzer.fuzzerTestOneInput(HexFormat.of().parseHex(edits)));
    }

    @Test
    void theThreeKindsOfFailureAreToldApart() throws IOException {
        assertThrows(NotAnIndexException.class, () -> GpTree.open(holding("id,x,y\n1,2,3\n".getBytes(UTF_8))));
        assertThrows(NotAnIndexException.class, () -> GpTree.open(folder));
        byte[] newer = sample();
        newer[8] = 4;
        assertTrue(assertThrows(UnsupportedFormatException.class, () -> GpTree.open(holding(newer)))
                .getMessage()
                .contains("version 4"));
        byte[] damaged = sample();
        damaged[
                (int) slots().stream()
                        .filter(slot -> slot.type() == Section.NODES.type())
                        .findAny()
                        .orElseThrow()
                        .offset()] ^= 1;
        String message = assertThrows(CorruptIndexException.class, () -> GpTree.open(holding(damaged), OpenMode.VERIFY))
                .getMessage();
        assertTrue(message.contains("section nodes, offset"), message);
    }

    @Test
    void anUnknownSectionIsSkippedUnlessItIsRequired() throws IOException {
        byte[] unpadded = sample();
        byte[] whole = Arrays.copyOf(unpadded, (int) Header.align(unpadded.length));
        for (int flags : new int[] {0, 2, Header.REQUIRED}) {
            // The padding after the table has room for one more row.
            List<Header.Slot> slots = new ArrayList<>(slots());
            slots.add(new Header.Slot(1000, flags, whole.length, 8, 0));
            byte[] extended = Arrays.copyOf(whole, whole.length + 8);
            new Header(Header.VERSION, extended.length, slots).encode().get(extended, 0, Header.bytes(slots.size()));
            Path file = holding(Damage.reseal(extended));
            if (flags == Header.REQUIRED) {
                assertThrows(UnsupportedFormatException.class, () -> GpTree.open(file));
            } else {
                GpTree.open(file, OpenMode.VERIFY).close();
                assertEquals(answers(folder.resolve("f.gpt")), answers(file));
            }
        }
    }
}
