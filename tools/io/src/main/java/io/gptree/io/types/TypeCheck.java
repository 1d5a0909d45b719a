package io.gptree.io.types;

import io.gptree.format.FieldType;
import io.gptree.format.value.TypedValue;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.ForwardingReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.Setting;
import io.gptree.io.text.Text;

/** Makes a bad record of each feature with a value that does not fit the type that the user gave. */
public final class TypeCheck extends ForwardingReader {
    private final ReadOptions options;

    private TypeCheck(FeatureReader reader, ReadOptions options) {
        super(reader);
        this.options = options;
        facts.types = null;
    }

    public static FeatureReader of(FeatureReader reader, ReadOptions options) {
        return options.types().isEmpty() || options.has(Setting.VERBATIM) ? reader : new TypeCheck(reader, options);
    }

    @Override
    protected RawRecord change(RawRecord record) {
        return record.map((feature, values) -> checked(feature));
    }

    private Feature checked(Feature feature) {
        TypedValue values = new TypedValue();
        feature.properties().forEach((field, value) -> {
            FieldType type = options.typeOf(field);
            // A cell that looks like 2.5 was written so, whatever the type's decimal mark.
            if (type != null
                    && values.read(
                                    type,
                                    value != null && feature.typing().isCell().test(field) ? Text.of(value) : value)
                            == TypedValue.UNFIT) {
                throw new BadRecordException(
                        BadRecordException.quote(Text.of(value)) + " in field '" + field + "' is not of type " + type
                                + (type.kind().isTime() && type.notation() == FieldType.Notation.USUAL
                                        ? ", or needs :dmy or :mdy after that type"
                                        : ""));
            }
        });
        return feature;
    }
}
