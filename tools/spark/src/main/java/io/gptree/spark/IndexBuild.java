package io.gptree.spark;

import io.gptree.format.FieldType;
import io.gptree.format.value.TypedValue;
import io.gptree.io.crs.Crs;
import io.gptree.io.file.OutputFile;
import io.gptree.writer.GpTreeWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.spark.api.java.function.ForeachPartitionFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** Builds one index from rows of an id, a geometry and properties, in one task, and moves it to where Spark can read it. */
record IndexBuild(
        GeometryReader reader,
        @Nullable String crs,
        List<String> fields,
        Map<String, FieldType> types,
        String path,
        boolean compact,
        SerializableConfiguration hadoop)
        implements ForeachPartitionFunction<Row> {
    static void run(
            Dataset<Row> rows,
            GeometryReader reader,
            @Nullable String crs,
            List<String> fields,
            String path,
            boolean compact) {
        Map<String, FieldType> types = new HashMap<>();
        for (int i = 0; i < fields.size(); i++) {
            DataType type = rows.schema().fields()[2 + i].dataType();
            types.compute(fields.get(i), (field, none) -> SparkTypes.of(type));
            if (type instanceof StructType || type instanceof ArrayType || type instanceof MapType) {
                throw new IllegalArgumentException("the field '" + fields.get(i) + "' is " + type.simpleString()
                        + "; make text of it with to_json");
            }
        }
        Configuration hadoop = rows.sparkSession().sparkContext().hadoopConfiguration();
        try {
            org.apache.hadoop.fs.Path target = new org.apache.hadoop.fs.Path(path);
            // An executor has another working folder.
            String absolute = target.getFileSystem(hadoop).makeQualified(target).toString();
            rows.repartition(1)
                    .foreachPartition(new IndexBuild(
                            reader, crs, fields, types, absolute, compact, new SerializableConfiguration(hadoop)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void call(Iterator<Row> rows) throws IOException {
        Scratch scratch = Scratch.ofTask();
        try (GpTreeWriter writer = scratch.writer(compact)) {
            if (crs != null) {
                writer.setCrs(crs, Crs.of(crs).unit());
            }
            types.forEach(writer::setFieldType);
            while (rows.hasNext()) {
                Row row = rows.next();

                Map<String, @Nullable Object> properties = new LinkedHashMap<>();
                for (int i = 0; i < fields.size(); i++) {
                    properties.put(fields.get(i), property(row.get(2 + i)));
                }
                Object id = row.get(0) instanceof String key ? key : (Object) Side.idOf(row);
                Geometry geometry = reader.read(row.get(1), reader::inTarget, () -> "the row with id " + id);
                if (id instanceof Long number) {
                    writer.add(number, geometry, properties);
                } else {
                    writer.addByKey(id.toString(), geometry, properties);
                }
            }
            writer.commit();
        }
        publish(scratch.index());
    }

    /** Times become ISO text, which filters compare in order. */
    private static @Nullable Object property(@Nullable Object value) {
        if (value instanceof BigDecimal number) {
            return number.toPlainString();
        } else if (value instanceof Float number) {
            return TypedValue.widen(number);
        } else if (value instanceof java.sql.Timestamp time) {
            return time.toInstant().toString();
        }
        return value == null || value instanceof Number || value instanceof Boolean || value instanceof byte[]
                ? value
                : value.toString();
    }

    /** A plain rename fails on HDFS if the target is there. Deleting that first would leave no index if the task died in between. */
    private void replace(FileSystem files, org.apache.hadoop.fs.Path partial, org.apache.hadoop.fs.Path target)
            throws IOException {
        if (!files.rename(partial, target)) {
            FileContext.getFileContext(files.getUri(), hadoop.value())
                    .rename(partial, target, Options.Rename.OVERWRITE);
        }
    }

    /** A store that is not local has no locks or links, but there too no reader sees half a file. */
    private void publish(Path built) throws IOException {
        org.apache.hadoop.fs.Path target = new org.apache.hadoop.fs.Path(path);
        FileSystem files = target.getFileSystem(hadoop.value());
        if (files instanceof LocalFileSystem local) {
            try (OutputFile file = new OutputFile(local.pathToFile(target).toPath(), Log::warn)) {
                Files.copy(built, file.stream());
                file.commit();
            }
            return;
        } else if (files.exists(target) && files.getFileStatus(target).isDirectory()) {
            throw new IOException(path + " is a folder");
        }
        org.apache.hadoop.fs.Path partial = target.suffix("." + UUID.randomUUID() + ".tmp");
        try {
            try (OutputStream out = files.create(partial)) {
                Files.copy(built, out);
            }
            replace(files, partial, target);
        } finally {
            files.delete(partial, false);
        }
    }
}
