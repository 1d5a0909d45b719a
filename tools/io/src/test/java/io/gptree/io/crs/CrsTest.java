package io.gptree.io.crs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.io.geometry.Geometries;
import io.gptree.io.refusal.InputException;
import io.gptree.writer.CoordinateUnit;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;

class CrsTest {
    private static final String GEOGRAPHIC =
            "GEOGCS[\"x\",DATUM[\"%s\",SPHEROID[\"x\",6377397.155,299.1528128]%s],PRIMEM[\"Greenwich\",0],UNIT[\"Degree\",0.017453292519943295]]";

    private static Crs custom(String datum, String shift, double meridian, String more) {
        return Crs.of("PROJCS[\"unknown\"," + GEOGRAPHIC.formatted(datum, shift)
                + ",PROJECTION[\"Transverse_Mercator\"],PARAMETER[\"central_meridian\"," + meridian
                + "],PARAMETER[\"false_easting\",3500000],UNIT[\"m\",1]" + more + "]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            epsg:25832 | EPSG:25832 | METRES
            25832 | EPSG:3044 | METRES
            urn:ogc:def:crs:EPSG:6.9:25832 | EPSG:25832 | METRES
            urn:ogc:def:crs,crs:EPSG::25832,crs:EPSG::7837 | EPSG:25832 | METRES
            EPSG:25832+7837 | EPSG:25832 | METRES
            http://www.opengis.net/def/crs/EPSG/0/2263 | EPSG:2263 | US_SURVEY_FEET
            EPSG:2222 | EPSG:2222 | FEET
            EPSG:7415 | EPSG:28992 | METRES
            urn:ogc:def:crs:OGC:1.3:CRS84 | EPSG:4326 | DEGREES
            EPSG:4979 | EPSG:4326 | DEGREES
            EPSG:4807 | EPSG:4807 | GRADS
            EPSG:900913 | EPSG:3857 | WEB_MERCATOR
            ESRI:102100 | EPSG:3857 | WEB_MERCATOR
            EPSG:102718 | EPSG:2263 | US_SURVEY_FEET
            EPSG:2314 | EPSG:2314 | OTHER
            """)
    void aNameMeansItsHorizontalSystem(String name, String code, CoordinateUnit unit) {
        Crs crs = Crs.of(name);
        assertTrue(crs.isKnown()
                && crs.isSameAs(Crs.of(code))
                && Crs.of(crs.text()).isSameAs(crs));
        assertEquals(unit, crs.unit());
    }

    @ParameterizedTest
    @CsvSource({
        "25832, 25833",
        "25832, 32632",
        "4326, 4258",
        "4807, 4275",
        "2263, 32118",
        "2222, 26948",
        "5513, 5514",
        "3857, 3395"
    })
    void neighboursAreToldApart(String a, String b) {
        assertFalse(Crs.of(a).isSameAs(Crs.of(b)));
    }

    @Test
    void aDefinitionCountsForMoreThanItsNameOrItsCode() {
        String dhdn = "D_Deutsches_Hauptdreiecksnetz";
        assertTrue(custom(dhdn, "", 9, "").isSameAs(Crs.of("EPSG:31467")));
        assertFalse(custom(dhdn, "", 12, ",AUTHORITY[\"EPSG\",\"31467\"]").isSameAs(Crs.of("EPSG:31467")));
        assertFalse(custom("D_WGS_1984", "", 9, "").meaning().datum().isWgs84());
        assertTrue(custom("unknown", ",TOWGS84[1,2,3]", 9, "")
                .isSameAs(custom("Unknown", ",TOWGS84[1,2,3,0,0,0,0]", 9, "")));
        assertFalse(custom("unknown", ",TOWGS84[1,2,3]", 9, "").isSameAs(custom("unknown", ",TOWGS84[1,2,90]", 9, "")));
    }

    @Test
    void aDefinitionsOwnShiftIsUsedWhereNoneIsRegistered() throws Exception {
        Crs own = custom("mine", ",TOWGS84[598.1,73.7,418.2,0.202,0.045,-2.455,6.7]", 9, "");
        Coordinate expected = Proj.transform(
                        List.of(new Proj.Move(own.text(), "EPSG:4326", new Coordinate(3_500_000, 5_500_000))))
                .get(0);
        assertEquals(
                0,
                Transform.between(own, Crs.WGS_84)
                        .apply(Geometries.point(3_500_000, 5_500_000))
                        .getCoordinate()
                        .distance(expected),
                1e-7);
        assertTrue(assertThrows(InputException.class, () -> Transform.between(custom("mine", "", 9, ""), Crs.WGS_84))
                .getMessage()
                .contains("no shift is known for the datum mine"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "local",
                "EPSG:1",
                "EPSG:5703",
                "EPSG:4978",
                "PROJCS[",
                "PROJCS[\"a",
                "GEOGCS[\"a\"]",
                "LOCAL_CS[\"site\",UNIT[\"m\",1]]",
                "{",
                "{}",
                "{\"base_crs\":1}",
                "{\"components\":[]}",
                "GEOGCS[\"a\",DATUM[\"b\",SPHEROID[\"c\",-1,0]]]"
            })
    void whatIsNotUnderstoodIsTheSameOnlyAsItself(String text) {
        Crs crs = Crs.of(text);
        assertTrue(!crs.isKnown() && crs.isSameAs(Crs.of(text)) && !crs.isSameAs(Crs.of("other")));
        assertThrows(InputException.class, () -> Transform.between(crs, Crs.WGS_84));
    }

    @Test
    void endlessNestingIsNotUnderstood() {
        assertFalse(Crs.of("A[".repeat(100_000)).isKnown()
                || Crs.of("{\"a\":".repeat(100_000)).isKnown());
    }

    @Test
    @Tag("long")
    void everyRegisteredCodeCanBeRead() throws IOException {
        try (InputStream table = Crs.class.getResourceAsStream("systems.tsv")) {
            List<String> codes = new String(table.readAllBytes(), UTF_8)
                    .lines()
                    .skip(1)
                    .map(line -> line.split("\t")[0])
                    .toList();
            assertTrue(codes.stream().filter(code -> Crs.of(code).isKnown()).count() > 0.99 * codes.size());
        }
    }
}
