package io.gptree.io.crs;

import java.util.Locale;

/** Names, without the spaces, marks and case in which their spellings differ. */
final class Names {
    private Names() {}

    static String of(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
    }

    /** Esri starts a datum's name with D_, and EPSG ends some with "ensemble". CH1903+ is not CH1903. */
    static String ofDatum(String name) {
        return name.toLowerCase(Locale.ROOT).replace("+", "plus").replaceAll("^d_|[^a-z0-9]|ensemble$", "");
    }
}
