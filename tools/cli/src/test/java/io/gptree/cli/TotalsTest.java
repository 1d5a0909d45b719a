package io.gptree.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Joins that measure overlaps, and that add rows up by indexed feature. */
class TotalsTest extends CliTest {
    @BeforeEach
    void buildZones() throws IOException {
        write("zones.csv", """
                name,wkt
                west,"POLYGON((1000 0,1010 0,1010 10,1000 10,1000 0))"
                east,"POLYGON((1010 0,1020 0,1020 10,1010 10,1010 0))"
                bare,"POLYGON((1050 0,1060 0,1060 10,1050 0))"
                """);
        write("parcels.csv", """
                parcel,people,fare,seen,wkt
                a,10,0.1,2026-01-02,"POLYGON((1001 1,1003 1,1003 3,1001 3,1001 1))"
                b,40,0.2,2025-12-31,"POLYGON((1009 1,1013 1,1013 2,1009 2,1009 1))"
                c,,,,"POLYGON((1008 5,1012 5,1012 6,1008 6,1008 5))"
                d,7,1.5,2026-03-01,"POLYGON((1030 1,1031 1,1031 2,1030 1))"
                """);
        ok("build @zones.csv -o @zones.gpt");
        ok("build @parcels.csv -o @parcels.gpt");
    }

    private String join(String input, String flags) {
        return ok("join @zones.gpt @" + input + " --format csv " + flags);
    }

    @Test
    void eachMatchHasItsOverlapAndShare() {
        assertEquals(
                List.of(
                        "a,0,4.0,1.0",
                        "b,0,1.0,0.25",
                        "b,1,3.0,0.75",
                        "c,0,2.0,0.5",
                        "c,1,2.0,0.5",
                        "d,,,",
                        "parcel,match_id,overlap,share"),
                join("parcels.csv", "--overlap --left --keep parcel")
                        .lines()
                        .sorted()
                        .toList());
    }

    @Test
    void theLargestIsOneMatchAndATieGoesToTheLowerId() {
        assertEquals(
                "parcel,match_id,name\na,0,west\nb,1,east\nc,0,west\n",
                join("parcels.csv", "--largest --keep parcel --fields name"));
        assertEquals(
                List.of("0,a,0", "1,b,1", "2,c,0", "id,parcel,match_id"),
                join("parcels.gpt", "--largest --keep parcel").lines().sorted().toList());
        assertEquals("id,match_id\n0,1\n1,0\n", join("zones.gpt", "--largest --exclude-self --keep ''"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"parcels.csv", "parcels.gpt"})
    void totalsLeaveOutNullsAndCombine(String input) {
        assertEquals(
                """
                match_id,count,sum_people,sum_fare,sum_overlap,mean_people,min_seen,max_parcel
                0,3,50,0.3,7.0,25.0,2025-12-31,c
                1,2,40,0.2,5.0,40.0,2025-12-31,c
                2,0,,,,,,
                """,
                join(input, "--count --sum people --sum fare,overlap --mean people --min seen --max parcel --left"));
        assertEquals(
                "match_id,sum_people,mean_people\n0,20.0,16.0\n1,30.0,40.0\n",
                join(input, "--weighted --sum people --mean people"));
        assertEquals("match_id,sum_people\n0,10\n1,40\n", join(input, "--largest --sum people"));
        assertEquals("match_id,count\n0,1\n1,1\n", join(input, "--count --rows-where 'people > 10'"));
        assertEquals(
                2,
                join(input, "--keep parcel --rows-where \"seen >= '2026-01-01'\"")
                        .lines()
                        .count());
    }

    @Test
    void decimalsSumExactlyOnAnyNumberOfThreads() throws IOException, InterruptedException {
        Random random = new Random(1);
        BigDecimal[] fares = {BigDecimal.ZERO, BigDecimal.ZERO};
        BigDecimal[] reals = fares.clone();
        try (Writer out = Files.newBufferedWriter(folder.resolve("trips.csv"))) {
            out.write("x,y,fare,real\n");
            for (int row = 0; row < 60_000; row++) {
                int zone = random.nextInt(2);
                BigDecimal fare = BigDecimal.valueOf(random.nextLong(1L << 58), 2);
                double real = Math.scalb(random.nextGaussian(), random.nextInt(30, 60));
                fares[zone] = fares[zone].add(fare);
                reals[zone] = reals[zone].add(new BigDecimal(real));
                out.write(1005 + 10 * zone + ",5," + fare + "," + real + "\n");
            }
        }
        String line =
                "join @zones.gpt @trips.csv --types fare=decimal(30,2) --types real=double --sum fare,real --format csv";
        String sums = inJvm("-XX:ActiveProcessorCount=1", 0, line);
        assertEquals(sums, inJvm("-XX:ActiveProcessorCount=7", 0, line));
        for (int zone = 0; zone < 2; zone++) {
            String[] cells = sums.lines().toList().get(zone + 1).split(",");
            assertEquals(fares[zone].toPlainString(), cells[1]);
            assertEquals(1, Double.parseDouble(cells[2]) / reals[zone].doubleValue(), 1e-15);
        }
    }

    @Test
    void rowsThatWouldNotFitTheHeapAreAddedUp() throws IOException, InterruptedException {
        write("trips.csv", "x,y,fare\n" + "1005,5,0.1\n".repeat(1_000_000));
        assertEquals(
                "match_id,sum_fare\n0,100000\n",
                inJvm("-Xmx32m", 0, "join @zones.gpt @trips.csv --sum fare --format csv"));
    }

    @Test
    void whatCannotBeAddedUpIsRefused() throws IOException {
        String join = "join @zones.gpt @parcels.csv ";
        fails(2, join + "--sum peple", "--sum", "peple");
        fails(2, join + "--mean parcel", "--mean takes numbers", "parcel");
        fails(2, join + "--weighted --max people", "--weighted");
        fails(2, join + "--sum people --keep parcel", "--keep");
        fails(2, join + "--overlap --count", "--sum overlap");
        fails(2, join + "--largest -k 1", "-k");
        fails(2, join + "--sum overlap --within 5", "--within");
        fails(2, join + "--rows-where 'name = 1'", "name");
        fails(2, join + "--rows-where 'people >'", "--rows-where");
        fails(1, join + "--sum parcel --types parcel=double", "parcel", "'a'");
        write("big.csv", "x,y,n\n1005,5,9223372036854775807\n1005,5,1\n");
        fails(2, "join @zones.gpt @big.csv --sum n", "9223372036854775808", "decimal(38,0)");
        assertEquals("match_id,sum_n\n0,9223372036854775808\n", join("big.csv", "--sum n --types n=decimal(38,0)"));
    }

    @Test
    void aColumnNamedOverlapIsNotMistakenSilently() throws IOException {
        write("own.csv", "x,y,overlap\n1005,5,7\n");
        assertTrue(said("join @zones.gpt @own.csv --sum overlap").contains("--overlap"));
        assertEquals("match_id,sum_overlap\n0,7\n", join("own.csv", "--sum overlap"));
        assertEquals("match_id,sum_overlap\n0,1.0\n", join("own.csv", "--sum overlap --overlap"));
    }
}
