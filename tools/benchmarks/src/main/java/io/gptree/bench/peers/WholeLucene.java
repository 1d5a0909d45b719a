package io.gptree.bench.peers;

import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.Whole;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.document.DoubleDocValuesField;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.SortedDocValuesField;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.SortedDocValues;
import org.apache.lucene.util.BytesRef;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;
import org.locationtech.jts.io.WKBWriter;

/** Lucene with each property, and the geometry's WKB, as doc values. Neighbours have neighbouring documents. */
public final class WholeLucene implements WholeReader {
    private final Lucene lucene;
    private final LeafReader segment;

    public WholeLucene(DataSet data, List<Whole> features) throws IOException {
        WKBWriter wkb = new WKBWriter();
        List<Geometry> geometries = features.stream().map(Whole::geometry).toList();
        Path folder = Lucene.folder(data.name() + "-whole", geometries, id -> fields(features.get((int) id), wkb));
        lucene = new Lucene(folder, false);
        segment = lucene.segment();
    }

    private static List<Field> fields(Whole feature, WKBWriter wkb) {
        return List.of(
                new NumericDocValuesField("id", feature.id()),
                new SortedDocValuesField("first", new BytesRef(Objects.toString(feature.first(), ""))),
                new SortedDocValuesField("second", new BytesRef(Objects.toString(feature.second(), ""))),
                new BinaryDocValuesField("third", new BytesRef(Objects.toString(feature.third(), ""))),
                new DoubleDocValuesField("size", feature.size()),
                new DoubleDocValuesField("other", feature.other()),
                new BinaryDocValuesField("wkb", new BytesRef(wkb.write(feature.geometry()))));
    }

    @Override
    public long read(Geometry box, Whole.Reading reading) {
        long[] documents = lucene.box(box.getEnvelopeInternal());
        try {
            return switch (reading) {
                case TEXT -> words("first", documents);
                case NUMBER -> numbers("size", documents);
                case PROPERTIES ->
                    numbers("id", documents)
                            + words("first", documents)
                            + words("second", documents)
                            + bytes("third", documents, reading)
                            + numbers("size", documents)
                            + numbers("other", documents);
                case GEOMETRY, COORDINATES -> bytes("wkb", documents, reading);
            };
        } catch (IOException | ParseException e) {
            throw new IllegalStateException(e);
        }
    }

    private long numbers(String field, long[] documents) throws IOException {
        NumericDocValues values = segment.getNumericDocValues(field);
        long sum = 0;
        for (long document : documents) {
            sum += values.advanceExact((int) document) ? values.longValue() : 0;
        }
        return sum;
    }

    /** A word is looked up only when it differs from the last. */
    private long words(String field, long[] documents) throws IOException {
        SortedDocValues values = segment.getSortedDocValues(field);
        long sum = 0;
        int last = -1;
        String word = "";
        for (long document : documents) {
            if (values.advanceExact((int) document) && values.ordValue() != last) {
                last = values.ordValue();
                word = values.lookupOrd(last).utf8ToString();
            }
            sum += Whole.sum(word);
        }
        return sum;
    }

    private long bytes(String field, long[] documents, Whole.Reading reading) throws IOException, ParseException {
        BinaryDocValues values = segment.getBinaryDocValues(field);
        WKBReader wkb = new WKBReader();
        long sum = 0;
        for (long document : documents) {
            BytesRef value = values.advanceExact((int) document) ? values.binaryValue() : new BytesRef();
            sum += reading == Whole.Reading.PROPERTIES
                    ? Whole.sum(value.utf8ToString())
                    : Whole.sum(
                            wkb.read(Arrays.copyOfRange(value.bytes, value.offset, value.offset + value.length)),
                            reading);
        }
        return sum;
    }
}
