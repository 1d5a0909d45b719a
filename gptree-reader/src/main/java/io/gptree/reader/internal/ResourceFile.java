package io.gptree.reader.internal;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A class-path resource as a file that can be mapped. */
public record ResourceFile(Path path, boolean temporary) {
    public static ResourceFile of(@Nullable URL resource) throws IOException {
        if (resource == null) {
            throw new FileNotFoundException("the index is not on the class path: its resource URL is null");
        }
        if (resource.getProtocol().equals("file")) {
            try {
                return new ResourceFile(Path.of(resource.toURI()), false);
            } catch (URISyntaxException unescaped) {
                // Some class loaders leave spaces as they are. The copy below works for those too.
            }
        }
        ResourceFile copy = new ResourceFile(Files.createTempFile("gptree-", ".gpt"), true);
        try (OutputStream out = Files.newOutputStream(copy.path)) {
            URLConnection connection = resource.openConnection();
            connection.setUseCaches(false);
            try (InputStream in = connection.getInputStream()) {
                in.transferTo(out);
            }
        } catch (IOException | RuntimeException e) {
            copy.discard();
            throw e;
        }
        return copy;
    }

    /** The resource at a path from another's folder. */
    public static ResourceFile beside(URL resource, String path) throws IOException {
        try {
            return of(new URL(resource, new URI(null, null, "./" + path, null).toASCIIString()));
        } catch (URISyntaxException e) {
            throw new FileNotFoundException(path + " is not beside " + resource);
        }
    }

    /** Tried once the file is mapped, which POSIX allows, and again once it is unmapped, which Windows needs. */
    public void discard() {
        try {
            if (temporary) {
                Files.deleteIfExists(path);
            }
        } catch (IOException stillMapped) {
            // The second try will succeed.
        }
    }
}
