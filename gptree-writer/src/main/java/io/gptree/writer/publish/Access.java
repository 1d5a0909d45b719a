package io.gptree.writer.publish;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Who may read and write the file that is replaced. The new one is given the same. */
record Access(Set<PosixFilePermission> permissions, UserPrincipal owner, GroupPrincipal group) {
    /** Null if there is no such file, or its file system has no such thing. */
    static @Nullable Access of(Path file) throws IOException {
        PosixFileAttributeView view = Files.getFileAttributeView(file, PosixFileAttributeView.class);
        if (view == null || !Files.exists(file)) {
            return null;
        }
        PosixFileAttributes found = view.readAttributes();
        return new Access(found.permissions(), found.owner(), found.group());
    }

    /** For the file while it is being written: nobody else can open it, and a later build can still clear it away. */
    static FileAttribute<?> ownerOnly() {
        return PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"));
    }

    void giveTo(Path file) throws IOException {
        PosixFileAttributeView view = Files.getFileAttributeView(file, PosixFileAttributeView.class);
        try {
            view.setGroup(group);
            view.setOwner(owner);
        } catch (FileSystemException notAllowed) {
            // Only some users may give a file away. It is then theirs, as any new file would be.
        }
        if (!view.readAttributes().permissions().equals(permissions)) {
            view.setPermissions(permissions);
        }
    }
}
