package io.gptree.format.value;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ValueBatchTest {
    @Test
    void aRowKeepsItsValuesWhateverIsBuiltOrDroppedAfterIt() {
        Random random = new Random(2);
        ValueBatch batch = new ValueBatch();
        List<Map<String, Object>> given = new ArrayList<>();
        List<ValueRow> rows = new ArrayList<>();
        for (int round = 0; round < 2000; round++) {
            Map<String, Object> values = new LinkedHashMap<>();
            for (int left = random.nextInt(round % 100 == 0 ? 3000 : 8); left > 0; left--) {
                Object[] choices = {null, random.nextLong(), random.nextDouble(), true, "x".repeat(random.nextInt(999))
                };
                values.put("f" + left, choices[random.nextInt(choices.length)]);
            }
            batch.startRow().putLong("dropped", round);
            given.add(values);
            rows.add(batch.rowOf(values));
        }
        assertEquals(given.toString(), rows.toString());
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 40})
    void aMemberThatComesAgainHasItsLastValueInItsFirstPlace(int count) {
        ValueBatch batch = new ValueBatch();
        IntStream.range(0, count).forEach(i -> batch.putLong("f" + i, i));
        ValueRow row = batch.put("f0", "again").endRowOfMembers();
        assertEquals(count, row.size());
        assertEquals("again", row.value(0));
    }
}
