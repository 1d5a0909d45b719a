package io.gptree.io.types;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.BitSet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RespellingsTest {
    @ParameterizedTest
    @ValueSource(ints = {100, Respellings.MOST_HELD})
    void oneNumberInTwoStylesIsFoundHoweverFewAreHeld(int mostHeld) throws IOException {
        try (Respellings respellings = new Respellings(mostHeld)) {
            for (int value = 0; value < 10_000; value++) {
                for (int column = 0; column < 3; column++) {
                    respellings.add(Respellings.hash(column, value % 9000), column, 1 + value % 2);
                    respellings.addPlain(Respellings.hash(column, 20_000 + value));
                }
            }
            respellings.add(Respellings.hash(0, 8998), 0, 2);
            respellings.addPlain(Respellings.hash(2, 8999));
            BitSet unique = BitSet.valueOf(new long[] {0b111});
            respellings.clearRespelt(unique);
            assertEquals("{1}", unique.toString());
        }
    }
}
