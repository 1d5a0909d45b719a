package io.gptree.io.types;

import io.gptree.io.file.LongFile;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the columns in which one number is spelt in two ways, as 12.1 and 12.10 are. It is a hash join, which keeps what does not fit
 * its memory in files. A <em>series</em> is a column, read with one decimal mark.
 */
final class Respellings implements Closeable {
    static final int MOST_HELD = 1 << 16;
    private static final int SPLIT_BITS = 4;

    private final int mostHeld;

    /** The hashes of numbers in their shortest spelling. */
    private final LongFile plain = new LongFile();

    /** For any other: the hash, and then the series above the style. */
    private final LongFile styled = new LongFile();

    Respellings(int mostHeld) {
        this.mostHeld = mostHeld;
    }

    /** Within a column, no two values share one. */
    static long hash(int column, long valueBits) {
        long hash = valueBits + column * 0x9E37_79B9_7F4A_7C15L;
        hash = (hash ^ hash >>> 30) * 0xBF58_476D_1CE4_E5B9L;
        hash = (hash ^ hash >>> 27) * 0x94D0_49BB_1331_11EBL;
        return hash ^ hash >>> 31;
    }

    void addPlain(long hash) {
        plain.add(hash);
    }

    void add(long hash, int series, int style) {
        styled.add(hash);
        styled.add((long) series << Integer.SIZE | Integer.toUnsignedLong(style));
    }

    /** Clears each of these series in which a number has two styles. Ends the adding. */
    void clearRespelt(BitSet series) throws IOException {
        if (!series.isEmpty()) {
            clearRespelt(series, 0);
        }
    }

    private void clearRespelt(BitSet series, int shift) throws IOException {
        List<Respellings> overflow = new ArrayList<>();
        try {
            probe(load(series, shift, overflow), series, shift, overflow);
            for (Respellings part : overflow) {
                part.clearRespelt(series, shift + SPLIT_BITS);
            }
        } finally {
            for (Respellings part : overflow) {
                part.close();
            }
        }
    }

    private Map<Long, Long> load(BitSet series, int shift, List<Respellings> overflow) throws IOException {
        Map<Long, Long> held = new HashMap<>();
        for (styled.rewind(); styled.hasNext(); ) {
            long hash = styled.next();
            long word = styled.next();
            if (!series.get(seriesOf(word))) {
                continue;
            }
            Long known = held.get(hash);
            if (known != null && known != word) {
                series.clear(seriesOf(word));
            } else if (known == null && held.size() < mostHeld) {
                held.put(hash, word);
            } else if (known == null) {
                partOf(hash, shift, overflow).add(hash, seriesOf(word), (int) word);
            }
        }
        return held;
    }

    private void probe(Map<Long, Long> held, BitSet series, int shift, List<Respellings> overflow) throws IOException {
        for (plain.rewind(); plain.hasNext(); ) {
            long hash = plain.next();
            Long known = held.get(hash);
            if (known != null && known.intValue() != 0) {
                series.clear(seriesOf(known));
            } else if (known == null && !overflow.isEmpty()) {
                partOf(hash, shift, overflow).addPlain(hash);
            }
        }
    }

    private Respellings partOf(long hash, int shift, List<Respellings> overflow) {
        while (overflow.size() < 1 << SPLIT_BITS) {
            overflow.add(new Respellings(mostHeld));
        }
        return overflow.get((int) (hash << shift >>> Long.SIZE - SPLIT_BITS));
    }

    private static int seriesOf(long word) {
        return (int) (word >>> Integer.SIZE);
    }

    @Override
    public void close() throws IOException {
        try (styled) {
            plain.close();
        }
    }
}
