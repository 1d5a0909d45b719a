package io.gptree.io.crs;

import java.util.stream.Stream;

/** The kinds of projection, each with the names that EPSG, GDAL and Esri have for it. */
enum Method {
    TRANSVERSE_MERCATOR("etmerc", "transversemercator gausskruger transversemercator3d transversemercatorcomplex"),
    TRANSVERSE_MERCATOR_SOUTH("etmerc", "transversemercatorsouthorientated"),
    LAMBERT_CONIC(
            "lcc",
            "lambertconformalconic lambertconformalconic1sp lambertconformalconic2sp lambertconicconformal1sp lambertconicconformal2sp lambertconicconformal2spmichigan"),
    ALBERS("aea", "albers albersequalarea albersconicequalarea"),
    LAMBERT_AZIMUTHAL("laea", "lambertazimuthalequalarea"),
    MERCATOR("merc", "mercator mercator1sp mercator2sp mercatorvarianta mercatorvariantb"),
    WEB_MERCATOR("merc", "popularvisualisationpseudomercator mercatorauxiliarysphere"),
    STEREOGRAPHIC(
            "stere",
            "stereographic polarstereographic polarstereographicvarianta polarstereographicvariantb stereographicnorthpole stereographicsouthpole"),
    DOUBLE_STEREOGRAPHIC("sterea", "obliquestereographic doublestereographic"),
    HOTINE_FROM_EQUATOR(
            "omerc",
            "hotineobliquemercator hotineobliquemercatorvarianta hotineobliquemercatorazimuthnaturalorigin rectifiedskeworthomorphicnaturalorigin"),
    HOTINE_FROM_CENTRE(
            "omerc",
            "hotineobliquemercatorvariantb hotineobliquemercatorazimuthcenter rectifiedskeworthomorphiccenter"),
    CASSINI("cass", "cassini cassinisoldner"),
    KROVAK("krovak", "krovak krovaknorthorientated"),
    POLYCONIC("", "polyconic americanpolyconic"),
    NEW_ZEALAND("nzmg", "newzealandmapgrid"),
    CYLINDRICAL_EQUAL_AREA("cea", "cylindricalequalarea lambertcylindricalequalarea behrmann"),
    EQUIDISTANT_CYLINDRICAL("eqc", "equidistantcylindrical equirectangular platecarree"),
    MOLLWEIDE("moll", "mollweide"),
    SINUSOIDAL("sinu", "sinusoidal"),
    ROBINSON("robin", "robinson"),
    COLOMBIA_URBAN("", "colombiaurban igacplanocartesiano"),
    AZIMUTHAL_EQUIDISTANT("", "azimuthalequidistant modifiedazimuthalequidistant"),
    LAMBERT_CONIC_BELGIUM("", "lambertconformalconic2spbelgium lambertconicconformal2spbelgium"),
    TUNISIA("", "tunisiamininggrid tunisiamappinggrid"),
    /** Known only by its name. */
    OTHER("", "");

    /** What proj4j calls it, or empty if that does not have it, or has it wrong. */
    final String proj;

    private final String names;

    Method(String proj, String names) {
        this.proj = proj;
        this.names = ' ' + names + ' ';
    }

    static Method named(String key) {
        return Stream.of(values())
                .filter(method -> method.names.contains(' ' + key + ' '))
                .findFirst()
                .orElse(OTHER);
    }
}
