package io.gptree.format.value;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.gptree.format.FieldType.Notation;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DateTextTest {

    private final DateText date = new DateText();

    private String read(String text, Notation order) {
        return date.parse(text) && date.fits(order) ? date.iso(order) : null;
    }

    @ParameterizedTest
    @CsvSource({
        "uuuu-MM-dd, USUAL",
        "uuuu/MM/dd, USUAL",
        "dd.MM.uuuu, DMY",
        "d/M/uuuu, DMY",
        "M/d/uuuu, MDY",
        "dd-MMM-uuuu, USUAL"
    })
    void everyDayIsReadAsTheJdkWroteIt(String pattern, Notation order) {
        DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.US);
        LocalDate.of(1999, 1, 1)
                .datesUntil(LocalDate.of(2005, 1, 1))
                .forEach(day -> assertEquals(day.toString(), read(format.format(day), order)));
    }

    @ParameterizedTest
    @CsvSource({
        "03/04/2026, , 2026-04-03, 2026-03-04",
        "13/04/2026, 2026-04-13, 2026-04-13, ",
        "29/02/2026, , , ",
        "2026-13-01, , , ",
        "soon, , , "
    })
    void aTextThatIsTwoDaysNeedsAnOrder(String text, String usual, String dayFirst, String monthFirst) {
        assertEquals(
                Arrays.asList(usual, dayFirst, monthFirst),
                Stream.of(Notation.USUAL, Notation.DMY, Notation.MDY)
                        .map(order -> read(text, order))
                        .toList());
    }
}
