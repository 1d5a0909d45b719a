package io.gptree.format.value;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimeLayoutTest {
    private final IsoTime time = new IsoTime();

    @Test
    void ticksAndALayoutGiveBackTheTextAndTheInstant() {
        Random random = new Random(1);
        for (int round = 0; round < 50_000; round++) {
            int digits = random.nextInt(-2, 10);
            LocalDateTime clock = LocalDate.of(digits > 7 ? 1700 : 0, 1, 1)
                    .atStartOfDay()
                    .plusSeconds(random.nextLong(86_400L * (digits > 7 ? 200_000 : 3_652_425)))
                    .truncatedTo(
                            digits == -2 ? ChronoUnit.DAYS : digits == -1 ? ChronoUnit.MINUTES : ChronoUnit.SECONDS);
            int fraction = digits > 0 ? random.nextInt((int) Math.pow(10, digits)) : 0;
            String zone = digits == -2
                    ? ""
                    : List.of("", "Z", "+00:00", "-00:00", "+09", "-0330", "+17:59")
                            .get(random.nextInt(7));
            String text = clock.format(DateTimeFormatter.ofPattern("uuuu-MM-dd"
                            + (digits == -2
                                    ? ""
                                    : (random.nextBoolean() ? " " : "'T'") + (digits == -1 ? "HH:mm" : "HH:mm:ss"))))
                    + (digits > 0 ? String.format(Locale.ROOT, ".%0" + digits + "d", fraction) : "")
                    + zone;
            Instant instant = clock.plusNanos(fraction * (long) Math.pow(10, 9 - Math.max(0, digits)))
                    .toInstant(zone.isEmpty() ? ZoneOffset.UTC : ZoneOffset.of(zone));

            assertTrue(time.parse(text, false), text);
            assertTrue(TimeLayout.isValid(time.layout()), text);
            assertEquals(text, TimeLayout.text(time.layout(), time.ticks()));
            IsoTime unpacked = new IsoTime();
            unpacked.set(time.layout(), time.ticks());
            assertEquals(instant, unpacked.instant(), text);
            assertEquals(time.kind(), unpacked.kind(), text);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"2016-12-31T23:59:60Z", "+2026-01-01", "-0044-03-15", "9999-12-31 00:00:00.123456789"})
    void aTimeThatTicksCannotSpellHasNoLayout(String text) {
        assertTrue(time.parse(text, true));
        assertEquals(TimeLayout.NONE, time.layout());
    }

    @Test
    void ticksBeyondTheYearsStandForTheirEnds() {
        assertEquals("0000-01-01", TimeLayout.text(TimeLayout.DATE, Long.MIN_VALUE));
        assertEquals("9999-12-31T23:59:59.999Z", TimeLayout.text(TimeLayout.ofSeconds(3, true), Long.MAX_VALUE));
    }
}
