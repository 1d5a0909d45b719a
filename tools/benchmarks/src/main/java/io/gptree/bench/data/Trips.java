package io.gptree.bench.data;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A seeded CSV of taxi trips round Tokyo, in no order of place or of time. */
public final class Trips {
    private static final int DRIVERS = 20_000;
    private static final int SECONDS_A_YEAR = 365 * 86_400;
    private static final LocalDateTime START = LocalDateTime.of(2026, 1, 1, 0, 0);
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss");
    private static final List<String> CATEGORIES = List.of("standard", "shared", "airport", "premium", "van");
    private static final List<String> SYLLABLES =
            List.of("ka ki ko sa shi ta to na no ha ma mi mo ya ra ri".split(" "));

    private Trips() {}

    public static Path csv(int rows) throws IOException {
        return Cache.derivedText("trips-" + rows + ".csv", out -> write(out, rows));
    }

    private static void write(Writer out, int rows) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        List<String> drivers = Stream.generate(() -> name(random) + " " + name(random))
                .distinct()
                .limit(DRIVERS)
                .toList();
        out.write("id,lon,lat,category,fare,time,driver\n");
        for (int id = 0; id < rows; id++) {
            out.write(id + "," + BigDecimal.valueOf((long) random.nextGaussian(139_700_000, 100_000), 6) + ","
                    + BigDecimal.valueOf((long) random.nextGaussian(35_680_000, 80_000), 6) + ","
                    + CATEGORIES.get(random.nextInt(CATEGORIES.size())) + ","
                    + BigDecimal.valueOf(random.nextInt(300, 10_000), 2) + ","
                    + TIME.format(START.plusSeconds(random.nextInt(SECONDS_A_YEAR))) + ","
                    + drivers.get(random.nextInt(DRIVERS)) + "\n");
        }
    }

    private static String name(SplittableRandom random) {
        String name =
                random.ints(3, 0, SYLLABLES.size()).mapToObj(SYLLABLES::get).collect(Collectors.joining());
        return Character.toUpperCase(name.charAt(0)) + name.substring(1);
    }
}
