package io.gptree.io.stream;

import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.Setting;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A folder of parts, those in its own folders included. */
record Folder(String name, Path folder, List<String> paths) implements Bundle {
    static FeatureReader open(String name, Path folder, ReadOptions options) throws IOException {
        TableLogs.refuseAbove(folder);
        try (Stream<Path> all = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            // A link that leads nowhere stays, to fail when it is opened.
            List<String> paths = all.map(
                            file -> folder.relativize(file).toString().replace(File.separatorChar, '/')
                                    + (Files.isDirectory(file) ? "/" : ""))
                    .toList();
            return new Folder(name, folder, paths).choose(options);
        } catch (UncheckedIOException e) {
            throw InputException.explaining(name, e);
        }
    }

    private FeatureReader choose(ReadOptions options) throws IOException {
        Members members = new Members(this, options);
        String picked =
                members.named(options.get(Setting.LAYER), members.data.stream().noneMatch(Members::hasLayers));
        if (picked != null) {
            return members.open(picked, options);
        }
        List<String> parts = Stream.concat(members.data.stream(), members.unreadable.stream())
                .sorted()
                .toList();
        Foreign.refuseMembers(name, members.all);
        members.tellOfAllBut(parts, options);
        if (parts.isEmpty()) {
            throw new InputException(name + " is a folder with no data in it");
        }
        return new Concatenation(this, parts, options);
    }

    @Override
    public boolean isEmpty(String path) {
        return Files.isRegularFile(folder.resolve(path))
                && folder.resolve(path).toFile().length() == 0;
    }

    @Override
    public InputStream read(String path) throws IOException {
        return new FileInputStream(folder.resolve(path).toFile());
    }

    @Override
    public FeatureReader open(String path, ReadOptions options) throws IOException {
        Path file = folder.resolve(path);
        return Inputs.open(file.toString(), read(path), Files.isRegularFile(file) ? file : null, options);
    }
}
