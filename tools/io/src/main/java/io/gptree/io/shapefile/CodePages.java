package io.gptree.io.shapefile;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CoderResult;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The encodings that a .cpg file or a table's language driver can name. */
final class CodePages {
    /** Code pages, each with the language driver ids that stand for it. */
    private static final String LANGUAGE_DRIVERS =
            "437=01,09,0b,0d,0f,11,15,18,19,1b 850=02,0a,0e,10,12,14,16,1a,1d,25,37 "
                    + "1252=03,57,58,59 865=08,17,66 932=13,7b 863=1c,6c 852=1f,22,23,40,64,87 860=24 866=26,65 936=4d,7a "
                    + "949=4e,79 950=4f,78 874=50,7c 861=67 737=6a,86 857=6b,88 1255=7d 1256=7e 1250=c8 1251=c9 1254=ca "
                    + "1253=cb 1257=cc 10000=04 10007=96 10029=97 10006=98 20127=68,69";

    private static final Pattern DRIVER = Pattern.compile("LDID/(\\d{1,3})");
    private static final Pattern ISO = Pattern.compile("(?:ISO[ _-]?)?8859[ _-]?(\\d\\d?)\\b.*");
    private static final Pattern NUMBER =
            Pattern.compile("(?:(?:ANSI|OEM|CP|WINDOWS|WIN|MS|IBM|DOS)[ _-]?)?(\\d{3,5})(?:\\D.*)?");

    private CodePages() {}

    /** Null if it names none, as "System" does. Throws {@link IllegalArgumentException} if it names one that is not known. */
    static @Nullable Charset named(String cpg) {
        String name = cpg.strip().lines().findFirst().orElse("").strip().toUpperCase(Locale.ROOT);
        Matcher driver = DRIVER.matcher(name);
        Matcher iso = ISO.matcher(name);
        Matcher number = NUMBER.matcher(name);
        if (name.isEmpty() || name.equals("SYSTEM")) {
            return null;
        } else if (driver.matches()) {
            return ofLanguageDriver((byte) Integer.parseInt(driver.group(1)));
        } else if (iso.matches()) {
            return iso8859(Integer.parseInt(iso.group(1)));
        } else if (number.matches()) {
            return numbered(Integer.parseInt(number.group(1)));
        }
        return name.matches("UTF[ _-]?8.*") ? UTF_8 : spelt(name);
    }

    /** By its letters and digits alone, since programs differ in where they put hyphens and spaces. */
    private static Charset spelt(String name) {
        String bare = bare(name);
        return Charset.availableCharsets().values().stream()
                .filter(charset -> Stream.concat(Stream.of(charset.name()), charset.aliases().stream())
                        .anyMatch(
                                known -> bare(known).equals(bare) || bare(known).equals("X" + bare)))
                .findFirst()
                .orElseGet(() -> Charset.forName(name));
    }

    private static String bare(String name) {
        return name.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "");
    }

    /** Kamenicky and Mazovia, which neither Java nor GDAL has, are read as far as they are ASCII. */
    static @Nullable Charset ofLanguageDriver(byte id) {
        Matcher page = Pattern.compile("(\\d+)=[0-9a-f,]*\\b" + HexFormat.of().toHexDigits(id) + "\\b")
                .matcher(LANGUAGE_DRIVERS);
        return page.find() ? numbered(Integer.parseInt(page.group(1))) : null;
    }

    private static Charset numbered(int page) {
        if (page > 28_590 && page <= 28_606) {
            return iso8859(page - 28_590);
        }
        return Charset.forName(
                switch (page) {
                    case 874, 932, 936, 949, 950 -> "ms" + page;
                    case 10_000 -> "x-MacRoman";
                    case 10_006 -> "x-MacGreek";
                    case 10_007 -> "x-MacCyrillic";
                    case 10_029 -> "x-MacCentralEurope";
                    case 20_127 -> "US-ASCII";
                    case 20_866 -> "KOI8-R";
                    case 21_866 -> "KOI8-U";
                    case 54_936 -> "GB18030";
                    case 65_001 -> "UTF-8";
                    default -> "cp" + page;
                });
    }

    private static Charset iso8859(int part) {
        return switch (part) {
            case 10 ->
                new Latin(
                        part,
                        "\u00a0ĄĒĢĪĨĶ\u00a7ĻĐŠŦŽ\u00adŪŊ\u00b0ąēģīĩķ\u00b7ļđšŧž\u2015ūŋĀÁÂÃÄÅÆĮČÉĘËĖÍÎÏ"
                                + "ÐŅŌÓÔÕÖŨØŲÚÛÜÝÞßāáâãäåæįčéęëėíîïðņōóôõöũøųúûüýþĸ");
            case 14 ->
                new Latin(
                        part,
                        "\u00a0Ḃḃ\u00a3ĊċḊ\u00a7Ẁ\u00a9ẂḋỲ\u00ad\u00aeŸḞḟĠġṀṁ\u00b6ṖẁṗẃṠỳẄẅṡÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏ"
                                + "ŴÑÒÓÔÕÖṪØÙÚÛÜÝŶßàáâãäåæçèéêëìíîïŵñòóôõöṫøùúûüýŷÿ");
            default -> Charset.forName("ISO-8859-" + part);
        };
    }

    /** One of the two parts of ISO 8859 that Java lacks, by its characters from 0xA0 on. */
    private static final class Latin extends Charset {
        private static final int FIRST = 0xA0;

        private final String upper;

        Latin(int part, String upper) {
            super("ISO-8859-" + part, null);
            this.upper = upper;
        }

        @Override
        public boolean contains(Charset other) {
            return equals(other);
        }

        @Override
        public CharsetDecoder newDecoder() {
            return new CharsetDecoder(this, 1, 1) {
                @Override
                protected CoderResult decodeLoop(ByteBuffer in, CharBuffer out) {
                    while (in.hasRemaining() && out.hasRemaining()) {
                        int code = Byte.toUnsignedInt(in.get());
                        out.put(code < FIRST ? (char) code : upper.charAt(code - FIRST));
                    }
                    return in.hasRemaining() ? CoderResult.OVERFLOW : CoderResult.UNDERFLOW;
                }
            };
        }

        @Override
        public CharsetEncoder newEncoder() {
            throw new UnsupportedOperationException(name() + " is only read");
        }
    }
}
