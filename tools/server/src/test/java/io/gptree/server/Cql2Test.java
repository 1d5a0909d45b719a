package io.gptree.server;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Cql2Test {

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            name = 'O\\'Hare'    | name = 'O''Hare'
            name = 'O''Hare'     | name = 'O''Hare'
            path = 'a\\\\'       | path = 'a\\'
            path = 'a\\x'        | path = 'a\\x'
            "a\\t" = 1           | "a\\t" = 1
            n > ( - (5.5e1)) OR  | n >  -5.5e1  OR
            a LIKE '5\\%\\\\_\\x' | a LIKE '5\\%\\_\\\\x' ESCAPE '\\'
            a LIKE '5!%' ESCAPE '!' | a LIKE '5!%' ESCAPE '!'
            name = '(-(5))'      | name = '(-(5))'
            name = 'cut\\        | name = 'cut\\
            """)
    void onlyEscapesInTextsAndNegatedNumbersAreRewritten(String cql2, String sql) {
        assertEquals(sql, Cql2.toSql(cql2));
    }
}
