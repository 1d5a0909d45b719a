package io.gptree.io.types;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.gptree.format.FieldType;
import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import io.gptree.io.record.Feature;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.record.Typing;
import io.gptree.io.text.Values;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class SurveyTest {
    private static String cell(Random random, int style) {
        return switch (style) {
            case 0 -> String.valueOf(random.nextInt(-20, 20));
            case 1 -> BigDecimal.valueOf(random.nextInt(-300, 300), 2).toPlainString();
            case 2 -> BigDecimal.valueOf(random.nextInt(-3000, 3000) * 10L, 3).toPlainString();
            case 3 -> BigDecimal.valueOf(random.nextInt(1000, 999_999), 3).toPlainString();
            case 4 ->
                BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(20))
                        .toPlainString();
            case 5 ->
                "2026-02-1" + random.nextInt(9)
                        + List.of("", " 10:00", "T10:00:00.1234567", "T10:00Z").get(random.nextInt(4));
            default ->
                random.ints(random.nextInt(1, 6), 0, 8)
                        .mapToObj(i -> "-0.019,e".substring(i, i + 1))
                        .collect(Collectors.joining());
        };
    }

    private static ValueRow parsed(String cell) {
        ValueBatch batch = new ValueBatch();
        Values.putCell(batch, "a", "[" + cell + "]", 1, cell.length() + 1);
        return batch.endRow();
    }

    private static String outcome(List<ValueRow> rows, FieldType.Notation mark) throws IOException {
        List<String> warnings = new ArrayList<>();
        Typing typing = new Typing(Map.of(), field -> true, mark);
        try (Survey survey = new Survey(new ReadOptions(warnings::add))) {
            rows.forEach(row -> survey.add(new Feature(null, row, typing), () -> "here"));
            return survey.types() + " " + warnings;
        }
    }

    @Test
    void aCellThatIsParsedOnceKeepsItsTextAndTellsWhatItsTextWould() throws IOException {
        Random random = new Random(3);
        for (int round = 0; round < 3000; round++) {
            int[] styles = random.ints(2, 0, 7).toArray();
            List<String> cells = random.ints(random.nextInt(1, 8), 0, 5)
                    .mapToObj(i -> cell(random, styles[i / 4]))
                    .toList();
            List<ValueRow> rows = cells.stream().map(SurveyTest::parsed).toList();
            assertEquals(cells, rows.stream().map(row -> row.text(0)).toList());

            List<ValueRow> asTexts =
                    rows.stream().map(row -> ValueRow.of(new HashMap<>(row))).toList();
            for (FieldType.Notation mark :
                    List.of(FieldType.Notation.POINT, FieldType.Notation.COMMA, FieldType.Notation.USUAL)) {
                assertEquals(outcome(asTexts, mark), outcome(rows, mark), cells + " " + mark);
            }
        }
    }
}
