package io.gptree.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Filters, greatest distances and closest points on the command line. */
class ServiceQuestionsTest extends CliTest {
    @BeforeEach
    void build() throws IOException {
        write("f.csv", """
                kind,lanes,wkt
                road,1,"LINESTRING(0 0,4 0,4 4)"
                road,2,"LINESTRING(0 9,9 9)"
                park,,"POLYGON((0 0,8 0,8 8,0 8,0 0))"
                fuel,1.50,
                """);
        write("q.csv", "x,y\n5,3\n50,50\n");
        ok("build @f.csv -o @f.gpt --index-fields Kind");
    }

    @Test
    void everyCommandTakesAFilter() {
        assertEquals("id,distance\n1,6.0\n", ok("knn @f.gpt --point 5,3 -k 1 --where 'lanes >= 2'"));
        assertEquals("id\n0\n", ok("range @f.gpt --point 4,3 --where 'lanes IS NOT NULL'"));
        assertEquals(
                "query,count\n0,1\n1,0\n", ok("distance @f.gpt --queries @q.csv --within 9 --count --where lanes=2"));
        assertEquals(
                "x,y,match_id\n5,3,2\n",
                run("join", "@f.gpt", "@q.csv", "--where", "kind = 'park'").out());
        assertEquals("id,kind,lanes,wkt\n3,fuel,1.50,\n", ok("export @f.gpt --where lanes=1.5"));
        assertTrue(ok("inspect @f.gpt --json").contains("\"indexed_fields\":[\"kind\"]"));
        ok("verify @f.gpt");
    }

    @Test
    void theNearestMayHaveAGreatestDistanceAndAClosestPoint() {
        assertEquals(
                "id,distance,closest_x,closest_y,along\n2,0.0,5.0,3.0,\n0,1.0,4.0,3.0,7.0\n",
                ok("knn @f.gpt --point 5,3 -k 5 --within 2 --closest"));
        assertEquals(
                "id,closest_x,closest_y,along\n0,4.0,3.0,7.0\n",
                ok("distance @f.gpt --point 5,3 --within 2 --closest --to-edges"));
        assertEquals(
                "x,y,match_id,distance\n5,3,0,1.0\n50,50,,\n",
                ok("join @f.gpt @q.csv -k 1 --within 3 --to-edges --left"));
        assertEquals(ok("knn @f.gpt --point 5,3 -k 2 --metres"), ok("knn @f.gpt --point 5,3 -k 9 --within 200km"));
    }

    @Test
    void whatCannotBeAskedIsRefused() {
        fails(2, "range @f.gpt --point 0,0 --where 'lanes >'", "--where", "character 8");
        fails(2, "join @f.gpt @q.csv --where lane=1", "no field is named 'lane'");
        fails(2, "export @f.gpt --where lane=1", "no field is named 'lane'");
        fails(2, "range @f.gpt --point 0,0 --to-edges", "--to-edges");
        fails(2, "range @f.gpt --point 0,0 --count --closest", "--closest");
        fails(2, "range @f.gpt --point 0,0 --timeout 5", "--timeout");
        fails(1, "range @f.gpt --point 0,0 --timeout 0ms", "timeout of 0 ms");
        fails(1, "join @f.gpt @q.csv --timeout 0s", "q.csv, line 2", "timeout");
        fails(2, "build @f.csv -o @x.gpt --fields lanes --index-fields kind", "--index-fields");
        fails(1, "build @f.csv -o @x.gpt --index-fields knid", "'knid'");
    }
}
