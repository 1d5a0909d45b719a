package io.gptree.io.types;

import io.gptree.format.FieldType;
import io.gptree.format.FieldType.Kind;
import io.gptree.format.FieldType.Notation;
import io.gptree.format.value.Amount;
import io.gptree.format.value.DateText;
import io.gptree.format.value.DoubleText;
import io.gptree.format.value.Missing;
import io.gptree.format.value.Numeral;
import io.gptree.format.value.TimeLayout;
import io.gptree.format.value.TypedValue;
import io.gptree.format.value.ValueKinds;
import io.gptree.format.value.ValueRow;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.Setting;
import io.gptree.io.text.Numbers;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Tries every reading on each value of one column, to find the one that fits them all. */
final class CellSurvey {
    /** Past so many, strays that outnumber the values that fit are not a few. */
    private static final int MANY_STRAYS = 1000;

    private static final int MAX_EXACT_LENGTH = 16;

    private final int column;
    private final Respellings respellings;
    private final Numeral numeral = new Numeral();
    private final DateText date = new DateText();
    private final Reading truth = new Reading(Kind.BOOLEAN, Notation.USUAL);
    private final Reading point = new Reading(Kind.INTEGER, Notation.POINT);
    private final Reading comma = new Reading(Kind.INTEGER, Notation.COMMA);
    private final Reading dayFirst = new Reading(Kind.DATE, Notation.DMY);
    private final Reading monthFirst = new Reading(Kind.DATE, Notation.MDY);
    private final Reading[] readings = {truth, point, comma, dayFirst, monthFirst};

    /** What the inputs said of the values that can be read in two ways. */
    private final Set<Notation> hints = EnumSet.noneOf(Notation.class);

    private @Nullable String firstDoubt;
    private boolean hasShortYear;
    private long count;

    /** The values that are numbers but for a currency or a percent sign, and the first of them. */
    private long amounts;

    private @Nullable String firstAmount;
    private boolean isText;

    CellSurvey(int column, Respellings respellings) {
        this.column = column;
        this.respellings = respellings;
    }

    /** Takes the notation that the value's input is known to use, or {@code USUAL}. */
    void add(ValueRow row, int at, Notation hint, Supplier<String> place) {
        if (isText || !tryReadings(row, at, hint)) {
            return;
        }
        count++;
        long most = 0;
        for (Reading reading : readings) {
            if (reading.fits < count && reading.firstStray == null) {
                reading.firstStray = place.get() + " has " + BadRecordException.quote(row.text(at));
            }
            most = Math.max(most, reading.fits + amounts);
        }
        isText = count - most > Math.max(MANY_STRAYS, most);
    }

    /** For a value that is text whatever it looks like. */
    void addText() {
        isText = true;
    }

    /** Returns false for a missing value. */
    private boolean tryReadings(ValueRow row, int at, Notation hint) {
        switch (row.tag(at)) {
            case INTEGER -> addInteger(row.number(at));
            case DOUBLE -> addDouble(row.real(at), hint);
            case NUMERAL -> addNumeral(row, at, hint);
            case TIME -> addTime(row.detail(at), row.number(at));
            case BOOLEAN -> truth.fit(Kind.BOOLEAN);
            case TEXT -> {
                return tryText(row.text(at).strip(), hint);
            }
            default -> {}
        }
        return true;
    }

    private boolean tryText(String text, Notation hint) {
        if (Missing.isValue(text)) {
            return false;
        } else if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
            truth.fit(Kind.BOOLEAN);
        } else if (!tryDateOrNumber(text, hint)) {
            tryAmount(text);
        }
        return true;
    }

    private void addInteger(long number) {
        point.fit(Kind.INTEGER);
        comma.fit(Kind.INTEGER);
        point.noteStyle(0, -1);
        comma.noteStyle(0, -1);
        respellings.addPlain(hashOf(number));
    }

    /** With three decimals, its point may also be a mark of thousands. */
    private void addNumeral(ValueRow row, int at, Notation hint) {
        int decimals = row.detail(at);
        int zeros = 0;
        for (long digits = row.number(at); zeros < decimals && digits % 10 == 0; digits /= 10) {
            zeros++;
        }
        point.fit(Kind.DOUBLE);
        noteSpelling(point, hashOf(row.real(at)), zeros, decimals);
        if (decimals == 3 && Math.abs(row.real(at)) >= 1 && Math.abs(row.real(at)) < 1000) {
            comma.fit(Kind.INTEGER);
            noteSpelling(comma, hashOf(row.number(at)), Numeral.GROUPED_STYLE, -1);
            noteDoubt(firstDoubt == null ? row.text(at) : firstDoubt, hint);
        }
    }

    private void noteSpelling(Reading reading, long hash, int style, int decimals) {
        if (reading.firstStray == null && !reading.hasCode) {
            reading.noteStyle(style, decimals);
            respellings.add(hash, seriesOf(reading), style);
        }
    }

    private void addTime(int layout, long ticks) {
        boolean hasNanos = TimeLayout.nanos(layout, ticks) % 1000 != 0;
        dayFirst.fit(TimeLayout.kind(layout));
        monthFirst.fit(TimeLayout.kind(layout));
        dayFirst.hasNanos |= hasNanos;
        monthFirst.hasNanos |= hasNanos;
    }

    /** The hint is {@code POINT} if it was written with one, and so cannot be read with a comma. */
    private void addDouble(double number, Notation hint) {
        point.fit(Kind.DOUBLE);
        if (hint != Notation.POINT) {
            comma.fit(Kind.DOUBLE);
        } else if (number == Math.rint(number)) {
            point.noteStyle(1, 1);
            respellings.add(hashOf(number), seriesOf(point), 1);
        } else {
            point.noteStyle(0, DoubleText.shortestDecimals(number));
            respellings.addPlain(hashOf(number));
        }
    }

    private boolean tryNumber(String text, Notation hint) {
        if (TypedValue.infinity(text) != 0) {
            point.fit(Kind.DOUBLE);
            comma.fit(Kind.DOUBLE);
            return true;
        }
        boolean withPoint = tryNumber(text, point, Numeral.Marks.POINT);
        boolean withComma = tryNumber(text, comma, Numeral.Marks.COMMA);
        if (withPoint && withComma && (text.indexOf('.') >= 0 || text.indexOf(',') >= 0)) {
            noteDoubt(text, hint);
        }
        return withPoint || withComma;
    }

    private boolean tryNumber(String text, Reading reading, Numeral.Marks marks) {
        if (!numeral.parse(text, 0, text.length(), marks)) {
            return false;
        }
        reading.fit(numeral.isInteger() ? Kind.INTEGER : Kind.DOUBLE);
        reading.hasCode |= numeral.looksLikeCode();
        reading.withPlus += text.charAt(0) == '+' ? 1 : 0;
        if (reading.firstStray == null && !reading.hasCode) {
            // Long texts of one style can round to one double.
            int style = !numeral.isInteger() && text.length() > MAX_EXACT_LENGTH
                    ? text.hashCode() >>> 1 | 0x100
                    : numeral.style();
            noteSpelling(
                    reading,
                    numeral.isInteger() ? hashOf(numeral.integer()) : hashOf(numeral.exact()),
                    style,
                    numeral.decimals());
        }
        return true;
    }

    private void tryAmount(String text) {
        String bare = Amount.bare(text);
        if (!bare.equals(text)
                && (numeral.parse(bare, 0, bare.length(), Numeral.Marks.POINT)
                        || numeral.parse(bare, 0, bare.length(), Numeral.Marks.COMMA))) {
            firstAmount = amounts++ == 0 ? text : firstAmount;
        }
    }

    /** A timestamp's type, with the digits that its values need. */
    FieldType withNanosIfAny(FieldType type) {
        boolean isFiner =
                type.kind().isTime() && type.kind() != Kind.DATE && (dayFirst.hasNanos || monthFirst.hasNanos);
        return isFiner ? new FieldType(type.kind(), type.notation(), 0, 9) : type;
    }

    /** No text is both, so the likelier is tried first. */
    private boolean tryDateOrNumber(String text, Notation hint) {
        return dayFirst.fits > point.fits
                ? tryDate(text, hint) || tryNumber(text, hint)
                : tryNumber(text, hint) || tryDate(text, hint);
    }

    private void tryOrder(Reading reading) {
        if (date.fits(reading.notation)) {
            reading.fit(date.kind());
            reading.hasNanos |= date.hasNanos();
        }
    }

    private boolean tryDate(String text, Notation hint) {
        if (!date.parse(text)) {
            return false;
        }
        tryOrder(dayFirst);
        tryOrder(monthFirst);
        boolean isOrder = hint == Notation.DMY || hint == Notation.MDY;
        hasShortYear |= date.hasShortYear() && !isOrder;
        if (date.isTwoDays() || date.hasShortYear()) {
            noteDoubt(text, isOrder ? hint : Notation.USUAL);
        }
        return true;
    }

    private void noteDoubt(String text, Notation hint) {
        hints.add(hint);
        firstDoubt = firstDoubt == null ? text : firstDoubt;
    }

    private long hashOf(long number) {
        return ValueKinds.fitsDouble(number) ? hashOf((double) number) : Respellings.hash(~column, number);
    }

    private long hashOf(double number) {
        return Respellings.hash(column, Double.doubleToLongBits(number + 0.0));
    }

    private int seriesOf(Reading reading) {
        return 2 * column + (reading.notation == Notation.COMMA ? 1 : 0);
    }

    /** The one that fits most values. Of equals, that which the inputs point to. */
    private Reading best() {
        Reading best = truth;
        for (Reading reading : readings) {
            if (reading.fits > best.fits || (reading.fits == best.fits && hints.contains(reading.notation))) {
                best = reading;
            }
        }
        return best;
    }

    /** The series to search for a number with two spellings, or -1 if there can be none. */
    int suspectSeries() {
        Reading best = best();
        return !isText && best.fits == count && !best.hasCode && best.mayBeRespelt() ? seriesOf(best) : -1;
    }

    /** Null if the column is text. Where that may come as a surprise, it warns. */
    @Nullable
    FieldType type(String name, boolean isRespelt, Consumer<String> warn) {
        Reading best = best();
        if (!isText && firstAmount != null && 2 * (amounts + Math.max(point.fits, comma.fits)) > count) {
            warn.accept("the field '" + name + "' is kept as text, since it has amounts such as "
                    + BadRecordException.quote(firstAmount) + "; " + Setting.TYPES + " " + name + "=double"
                    + (firstAmount.matches(".*\\d,\\d\\d?(\\D.*)?") ? ":comma" : "") + " reads their numbers");
            return null;
        } else if (isText
                || 2 * best.fits <= count
                || best.hasCode
                || (best.withPlus == count && best.kind == Kind.INTEGER)) {
            return null;
        }
        Reading twin = best == point
                ? comma
                : best == comma ? point : best == dayFirst ? monthFirst : best == monthFirst ? dayFirst : null;
        boolean hasTwin = twin != null && twin.fits == best.fits;
        boolean isInDoubt = firstDoubt != null && (hasShortYear || (hasTwin && !hints.equals(Set.of(best.notation))));
        FieldType type = best.type(best == comma || (best.kind.isTime() && (!hasTwin || firstDoubt != null)));
        String kept = "the field '" + name + "' is kept as text, since ";
        if (best.fits < count) {
            warn.accept(
                    kept + best.firstStray + ", though " + Numbers.count(best.fits) + " of its " + Numbers.count(count)
                            + " values are of type " + best.kind.name().toLowerCase(Locale.ROOT) + "; " + Setting.TYPES
                            + " " + name
                            + "=" + type + " makes the others bad records");
        } else if (isInDoubt && twin != null) {
            warn.accept(kept + BadRecordException.quote(String.valueOf(firstDoubt))
                    + " can be read in two ways; give " + Setting.TYPES + " " + name + "=" + best.type(true) + " or "
                    + Setting.TYPES + " " + name
                    + "=" + twin.type(true));
        } else if (isRespelt) {
            warn.accept(kept + "two of its numbers differ only in spelling, as codes may; " + Setting.TYPES + " " + name
                    + "=" + type + " reads them as numbers");
        } else {
            return type;
        }
        return null;
    }
}
