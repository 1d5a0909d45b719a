package io.gptree.io.build;

import io.gptree.format.FieldType;
import io.gptree.io.crs.Crs;
import io.gptree.io.crs.Reprojection;
import io.gptree.io.index.IndexReader;
import io.gptree.io.query.Arguments;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.record.SameFields;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.Setting;
import io.gptree.io.stream.BadRecords;
import io.gptree.io.stream.InputSystem;
import io.gptree.io.stream.Inputs;
import io.gptree.io.stream.Pipeline;
import io.gptree.io.stream.Source;
import io.gptree.io.text.Numbers;
import io.gptree.io.types.Survey;
import io.gptree.reader.Filter;
import io.gptree.writer.BuildSummary;
import io.gptree.writer.GpTreeWriter;
import io.gptree.writer.PatchWriter;
import io.gptree.writer.RefusedFeatureException;
import io.gptree.writer.RepeatedIdException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Feeds the inputs of a build to the writer. */
public final class Loader {
    private static final int REPORT_MASK = 0xFFF;

    /** Hears how the reading is getting on. The fraction is NaN where the total is not known. */
    public interface Listener {
        void update(String phase, long done, double fraction);
    }

    private record Item(long position, Feature feature, RawRecord record) {}

    /** From some feature of the writer's on, where the features came from. */
    private record Origin(String input, long position) {}

    private final GpTreeWriter writer;
    private final FieldChoice choice;
    private final ReadOptions options;
    private final Listener listener;
    private final BadRecords bad;
    private final CrsCheck crs;
    private final @Nullable Crs forcedCrs;
    private final @Nullable Reprojection reprojection;

    /** Null unless the writer makes a patch. */
    private final @Nullable PatchTarget patched;

    private final Envelope extent = new Envelope();
    private final NavigableMap<Long, Origin> origins = new TreeMap<>();
    private long positions;
    private long added;
    private boolean hasKeys;

    public Loader(GpTreeWriter writer, ReadOptions given, Listener listener) throws IOException {
        Crs toCrs = Optional.ofNullable(given.get(Setting.TO_CRS)).map(Crs::of).orElse(null);
        this.patched = writer instanceof PatchWriter patch ? PatchTarget.of(patch.index()) : null;
        Crs targetCrs = patched == null ? toCrs : patched.system();
        if (patched != null && toCrs != null && (targetCrs == null || !toCrs.isSameAs(targetCrs))) {
            throw new InputException("a patch is in the coordinate system of its base, and not in " + toCrs.label());
        }
        this.writer = writer;
        this.choice = new FieldChoice(given);
        this.options = choice.narrow(given).withEachWarningOnce(message -> message);
        this.listener = listener;
        this.bad = new BadRecords(options.has(Setting.SKIP_INVALID), options::warn);
        this.forcedCrs =
                Optional.ofNullable(given.get(Setting.CRS)).map(Crs::of).orElse(null);
        this.crs = new CrsCheck(targetCrs != null ? targetCrs : forcedCrs);
        this.reprojection = targetCrs == null ? null : new Reprojection(targetCrs, options::warn);
    }

    /** To be called once, with all the inputs. */
    public void load(List<Path> paths, InputStream standardInput, int threads) throws IOException {
        Filter filter = options.get(Setting.WHERE);
        LongStream.Builder largestIds = LongStream.builder();
        for (Path path : paths) {
            IndexReader.largestId(path).ifPresent(largestIds::add);
        }
        Numbering numbering = new Numbering(largestIds.build().max().orElse(-1));
        try (Survey survey = new Survey(options, patched == null ? Set.of() : patched.fields());
                Sieve sieve = filter == null ? null : new Sieve(filter)) {
            if (sieve != null) {
                sieve.survey(paths, standardInput, options, choice, bad, threads);
            }
            for (int i = 0; i < paths.size(); i++) {
                try (Source source =
                        sieve == null ? Source.open(paths.get(i), standardInput, options) : sieve.reopen(i)) {
                    Set<String> known = new LinkedHashSet<>(patched == null ? Set.of() : patched.fields());
                    known.addAll(sieve == null ? survey.fields() : sieve.fieldsBefore(i));
                    FeatureReader all = SameFields.of(
                            Inputs.nameOf(paths.get(i)), source.reader(), known, patched != null, options);
                    FeatureReader reader = sieve == null ? all : sieve.passingOf(all);
                    load(new Feed(Inputs.nameOf(paths.get(i)), source, numbering, survey), reader, threads);
                }
            }

            (sieve == null ? survey.types() : sieve.types).forEach((field, type) -> {
                if (options.typeOf(field) != null) {
                    writer.setFieldType(field, type);
                } else {
                    writer.suggestFieldType(field, type, survey.count(field));
                }
            });
        }
    }

    private void load(Feed feed, FeatureReader reader, int threads) throws IOException {
        String name = feed.name;
        Source source = feed.source;
        crs.names(name, reader.crs());
        InputSystem system =
                reprojection == null && patched == null ? null : new InputSystem(name, source, forcedCrs, null);
        String box = options.get(Setting.BBOX);
        Extract extract = box == null ? null : new Extract(Arguments.box(box), crs.result(), reader.impliesLonLat());
        Pipeline.Steps prepare = turn -> (position, feature, record, values) -> {
            Geometry geometry = feature.geometry();
            if (geometry != null) {
                geometry = system == null || geometry.isEmpty() ? geometry : reproject(name, system, geometry);
                // Cached in the geometry, and so computed here, in parallel.
                geometry.getEnvelopeInternal();
            }
            if (extract != null && !extract.keeps(geometry)) {
                return;
            }
            boolean isOfIndex = feature.id() != null || feature.key() != null;
            if (position == 0 && isOfIndex && choice.idField != null) {
                options.warn(name + " is an index, and keeps its own ids; " + Setting.ID + " does not apply to it");
            }
            if (patched != null && !isOfIndex && choice.idField == null) {
                throw new InputException("changes need ids, to say which features they replace; give " + Setting.ID
                        + " FIELD for " + name);
            }
            Feature known = isOfIndex ? feature : choice.identify(feed.firstPosition + position, feature);
            Item item = new Item(position, known.with(geometry, choice.keep(feature.properties(), values)), record);
            turn.deliver(() -> feed.accept(item));
        };
        positions += new Pipeline(name, reader, bad, prepare).run(threads);
        crs.names(name, reader.crs());
        if (system != null) {
            system.requireNoLateName(patched == null ? null : patched.system(), Setting.CRS);
        } else if (forcedCrs == null && reader.crs() == null && reader.impliesLonLat() && !feed.bareExtent.isNull()) {
            noteBare(name, feed.bareExtent);
        }
        reader.metadata().forEach(writer::putMetadata);
    }

    private void noteBare(String name, Envelope bare) throws InputException {
        if (new Envelope(-180, 180, -90, 90).covers(bare)) {
            crs.impliesLonLat(name);
        } else if (Math.max(Math.max(-bare.getMinX(), bare.getMaxX()), Math.max(-bare.getMinY(), bare.getMaxY()))
                > 360.001) {
            options.warn(name + " names no coordinate system, and is not in longitude and latitude; " + Setting.CRS
                    + " records one");
        }
    }

    private Geometry reproject(String name, InputSystem system, Geometry geometry) throws InputException {
        Crs from = patched == null ? system.of(geometry) : patched.sourceOf(geometry, system, name);
        if (from == null && patched != null) {
            return geometry;
        } else if (from == null) {
            throw new InputException(name + " names no coordinate system to transform from; give " + Setting.CRS);
        }
        return Objects.requireNonNull(reprojection).from(from).apply(geometry);
    }

    /** Checks the inputs as a whole, and records their coordinate system. Returns how many features there were. */
    public long finish() throws InputException {
        if (added > 0 && !choice.neverFound().isEmpty()) {
            throw new InputException(
                    Setting.FIELDS + " names '" + choice.neverFound().get(0) + "', which no feature has");
        }
        if (added == 0 && (options.has(Setting.WHERE) || options.has(Setting.BBOX)) && bad.count() < positions) {
            options.warn("no record " + (options.has(Setting.BBOX) ? "is kept" : "passes the filter")
                    + ", so the index is empty");
        } else if (added == 0 && bad.count() > 0) {
            throw new InputException(
                    "all " + Numbers.count(bad.count(), "record") + " were bad, so no index was written");
        }
        options.warnOfUnheeded();
        String doubt = patched == null ? crs.doubtAbout(extent) : patched.doubtAbout(extent);
        if (doubt != null) {
            options.warn(doubt);
        }
        Crs known = patched == null ? crs.result() : null;
        if (known != null && !known.isKnown()) {
            options.warn("gptree does not know the coordinate system " + known.label()
                    + "; it is recorded, but cannot be transformed or measured in metres");
        }
        if (known != null) {
            writer.setCrs(known.text(), known.unit());
        }
        return added;
    }

    /** Finishes and commits. A repeated id is reported with the inputs that it came from. */
    public BuildSummary commit() throws IOException {
        finish();
        try {
            return writer.commit();
        } catch (RepeatedIdException e) {
            throw new InputException("id "
                    + (hasKeys || (patched != null && patched.hasKeys()) ? BadRecordException.quote(e.key()) : e.key())
                    + " is repeated: "
                    + originOf(e.firstRecord()) + " and " + originOf(e.secondRecord()) + ", counting from 0");
        }
    }

    /** Whether ids are positions though the first feature has an integer named id. */
    public boolean passedOverIdField() {
        return choice.passedOverIdField();
    }

    /** How many records there were, whatever became of them. */
    public long records() {
        return positions;
    }

    public long skipped() {
        return bad.count();
    }

    private String originOf(long feature) {
        Map.Entry<Long, Origin> from = Objects.requireNonNull(origins.floorEntry(feature));
        return "record " + (from.getValue().position + feature - from.getKey()) + " of " + from.getValue().input;
    }

    private final class Feed {
        private final String name;
        private final Source source;
        private final Numbering numbering;
        private final Survey survey;
        private final boolean wantsKeys =
                choice.idField != null && FieldType.of(FieldType.Kind.TEXT).equals(options.typeOf(choice.idField));
        private final boolean wantsIntegers =
                patched != null || (choice.idField != null && options.typeOf(choice.idField) != null);
        private final long firstPosition = positions;
        private long expectedPosition = -1;
        private final Envelope bareExtent = new Envelope();
        private @Nullable Crs lastOwn;

        Feed(String name, Source source, Numbering numbering, Survey survey) {
            this.survey = survey;
            this.name = name;
            this.source = source;
            this.numbering = numbering;
        }

        void accept(Item item) throws IOException {
            Geometry geometry = item.feature.geometry();
            Crs own = geometry == null ? null : Crs.of(geometry);
            if (own != null && !own.equals(lastOwn)) {
                lastOwn = own;
                crs.names(name + ", " + item.record.place() + ",", own);
            }
            try {
                add(item);
            } catch (RefusedFeatureException e) {
                bad.report(name, item.record, e.reason());
                return;
            } catch (BadRecordException e) {
                bad.report(name, item.record, e.reasonIn(name));
                return;
            }
            survey.add(item.feature, () -> name + ", " + item.record.place());
            if (geometry != null) {
                Envelope box = geometry.getEnvelopeInternal();
                extent.expandToInclude(box);
                if (own == null) {
                    bareExtent.expandToInclude(box);
                }
            }
            if (item.position != expectedPosition) {
                origins.put(added, new Origin(name, item.position));
            }
            expectedPosition = item.position + 1;
            if ((added++ & REPORT_MASK) == 0) {
                listener.update("reading " + name, item.position, source.fraction());
            }
        }

        private void add(Item item) throws InputException {
            Feature feature = item.feature;
            Long given = feature.id();
            String key = wantsKeys && feature.key() == null ? String.valueOf(given) : feature.key();
            boolean isRespelt = key != null && given != null && !key.equals(given.toString());
            if (key != null && (given == null || wantsKeys || (isRespelt && !wantsIntegers))) {
                addByKey(key, item, isRespelt && !wantsKeys);
                return;
            }
            long position = firstPosition + item.position;
            long id = given == null ? numbering.idAt(position) : numbering.keep(position, given);
            if (key == null) {
                writer.add(id, feature.geometry(), feature.properties());
            } else {
                writer.add(id, key, feature.geometry(), feature.properties());
            }
        }

        /** A key that is an integer in another spelling, as 06037 is, is no bad record. */
        private void addByKey(String key, Item item, boolean isRespelt) {
            boolean isAmongIntegers = !hasKeys && added > 0 && patched == null;
            if (isAmongIntegers && !isRespelt && options.has(Setting.SKIP_INVALID) && choice.idField != null) {
                throw new BadRecordException("the id " + BadRecordException.quote(key) + " in field '"
                        + choice.idField + "' is not a 64-bit integer, as those before it are; " + Setting.TYPES + " "
                        + choice.idField + "=text takes all as texts");
            }
            writer.addByKey(key, item.feature.geometry(), item.feature.properties());
            if (isAmongIntegers || (isRespelt && !hasKeys)) {
                options.warn("the ids are texts, since " + name + ", " + item.record.place() + " has the id "
                        + BadRecordException.quote(key)
                        + (isRespelt
                                ? "; " + Setting.TYPES + " " + choice.idField + "=integer makes numbers of them"
                                : ""));
            }
            hasKeys = true;
        }
    }
}
