package io.gptree.io.types;

import io.gptree.format.FieldType;
import io.gptree.format.FieldType.Kind;
import io.gptree.format.FieldType.Notation;
import io.gptree.format.value.Widening;
import org.jspecify.annotations.Nullable;

/** One way to read a column's values, and how it has fared. */
final class Reading {
    final Notation notation;
    Kind kind;
    long fits;

    /** The first value that did not fit, with its place. */
    @Nullable
    String firstStray;

    /** Whether a number has a leading zero, or too many digits. */
    boolean hasCode;

    long withPlus;
    boolean hasNanos;

    /** Those of the first number, and whether a later one has others. */
    private int style = -1;

    private int decimals;
    private boolean stylesDiffer;
    private boolean decimalsDiffer;
    private boolean hasOddStyle;

    Reading(Kind narrowest, Notation notation) {
        this.kind = narrowest;
        this.notation = notation;
    }

    void fit(Kind needed) {
        fits++;
        kind = Widening.of(kind, needed);
    }

    /** Takes a {@code Numeral}'s style and decimals. */
    void noteStyle(int nextStyle, int nextDecimals) {
        stylesDiffer |= style >= 0 && nextStyle != style;
        decimalsDiffer |= style >= 0 && nextDecimals != decimals;
        hasOddStyle |= nextStyle > 0xFF;
        style = nextStyle;
        decimals = nextDecimals;
    }

    /** False if no number can have two spellings, as when all have two decimals. */
    boolean mayBeRespelt() {
        return stylesDiffer && (decimalsDiffer || hasOddStyle);
    }

    FieldType type(boolean withNotation) {
        return new FieldType(
                kind,
                withNotation ? notation : Notation.USUAL,
                0,
                hasNanos ? 9 : FieldType.of(kind).scale());
    }
}
