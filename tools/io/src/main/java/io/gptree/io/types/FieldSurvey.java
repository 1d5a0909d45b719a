package io.gptree.io.types;

import io.gptree.format.FieldType;
import io.gptree.format.FieldType.Kind;
import io.gptree.format.FieldType.Notation;
import io.gptree.format.value.TypedValue;
import io.gptree.format.value.ValueRow;
import io.gptree.format.value.Widening;
import io.gptree.io.record.Typing;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One field of the inputs. It has the type that they declare if every value fits that, and otherwise the one that its values show. */
final class FieldSurvey {
    final CellSurvey cells;

    /** Nulls included. */
    long count;

    /** The field that last came after it, which spares a look-up. */
    @Nullable
    FieldSurvey follower;

    final String name;
    private final TypedValue reader;
    private @Nullable FieldType declared;
    private boolean fitsDeclared = true;
    private boolean hasValue;
    private boolean hasCell;
    private boolean hasJson;
    private boolean hasBinary;

    /** What the last feature's input said, which seldom changes. */
    private Typing typing = Typing.NONE;

    private @Nullable FieldType stated;
    private boolean isCell;

    FieldSurvey(String name, CellSurvey cells, TypedValue reader) {
        this.name = name;
        this.cells = cells;
        this.reader = reader;
    }

    @SuppressWarnings("ReferenceEquality")
    void add(ValueRow row, int at, Typing next, Supplier<String> place) {
        count++;
        if (next != typing) {
            adopt(next);
        }
        Kind kind = row.tag(at).kind;
        if (kind == null) {
            return;
        }
        hasValue = true;
        hasCell |= isCell;
        hasBinary |= kind == Kind.BINARY;
        fitsDeclared = fitsDeclared
                && stated != null
                && (stated.kind() == Kind.TEXT
                        ? !hasBinary
                        : TypedValue.isOfType(stated, row, at) || reader.read(stated, row, at) != TypedValue.UNFIT);
        if (kind != Kind.TEXT) {
            cells.add(row, at, isCell ? Notation.POINT : Notation.USUAL, place);
        } else if (isCell) {
            cells.add(row, at, typing.mark(), place);
        } else if (stated != null
                && (stated.kind().isNumber() || stated.kind().isTime() || stated.kind() == Kind.BOOLEAN)) {
            cells.add(row, at, stated.notation() == Notation.USUAL ? Notation.POINT : stated.notation(), place);
        } else {
            cells.addText();
        }
    }

    private void adopt(Typing next) {
        typing = next;
        isCell = next.isCell().test(name);
        stated = next.declared().get(name);
        if (stated != null) {
            hasJson |= stated.kind() == Kind.JSON;
            FieldType wider = declared == null ? stated : Widening.of(declared, stated);
            fitsDeclared &= wider != null;
            declared = wider;
        }
    }

    /** Whether its values must decide. */
    boolean isOpen() {
        return !fitsDeclared;
    }

    /** Null if it has no value to tell by, or values of several kinds that are best kept as they are. */
    @Nullable
    FieldType type(boolean isRespelt, Consumer<String> warn) {
        if (fitsDeclared || hasBinary || !hasValue) {
            return fitsDeclared && declared != null ? cells.withNanosIfAny(declared) : null;
        } else if (hasJson) {
            return FieldType.of(Kind.JSON);
        }
        FieldType shown = cells.type(name, isRespelt, warn);
        return shown == null && hasCell ? FieldType.of(Kind.TEXT) : shown;
    }
}
