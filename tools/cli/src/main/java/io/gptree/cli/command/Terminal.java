package io.gptree.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.io.file.NamedOutput;
import io.gptree.io.refusal.Setting;
import io.gptree.io.text.Text;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The streams of one run.
 *
 * @param outIsTerminal whether a person reads standard output
 * @param errIsTerminal whether a person reads standard error
 */
public record Terminal(
        InputStream in, OutputStream out, PrintStream err, boolean outIsTerminal, boolean errIsTerminal) {
    public static Terminal ofProcess() {
        return new Terminal(
                System.in,
                new NamedOutput("standard output", new FileOutputStream(FileDescriptor.out)),
                new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8),
                isTerminal(1),
                isTerminal(2));
    }

    /** Java's console speaks only for input and output together, so the launcher and Linux are asked first. */
    @SuppressWarnings("SystemConsoleNull") // Only Java 22 to 24 give a console where there is no terminal.
    private static boolean isTerminal(int descriptor) {
        String fromLauncher = System.getProperty("gptree.terminals");
        if (fromLauncher != null) {
            return fromLauncher.contains(String.valueOf(descriptor));
        }
        try {
            String device = Files.readSymbolicLink(Path.of("/proc/self/fd", String.valueOf(descriptor)))
                    .toString();
            return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
        } catch (IOException | UnsupportedOperationException notLinux) {
            return System.console() != null;
        }
    }

    /** One line for the user, whatever text of theirs it holds. */
    public void say(String message) {
        err.println(Text.printable(Setting.spell(message, name -> (name.equals("k") ? "-" : "--") + name)));
    }

    public void warn(String message) {
        say("gptree: warning: " + message);
    }

    public void print(String text) throws IOException {
        out.write(text.getBytes(UTF_8));
        out.flush();
    }
}
