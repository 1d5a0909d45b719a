package io.gptree.io.refusal;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;

/** An input cannot be read any further. The message is for the user, and names the file. */
public final class InputException extends IOException {
    private static final long serialVersionUID = 1;

    public InputException(String message) {
        super(message);
    }

    /** Turns whatever a parser or a library threw into a message that names the input. */
    public static InputException explaining(String name, Exception failure) {
        Exception cause = failure instanceof UncheckedIOException unchecked ? unchecked.getCause() : failure;
        if (cause instanceof InputException known) {
            return known;
        }
        if (failure.getCause() instanceof InputException known) {
            return known;
        }
        String reason =
                cause instanceof EOFException ? "the file is cut short" : cause == null ? null : cause.getMessage();
        InputException explained =
                new InputException(name + " cannot be read: " + Objects.requireNonNullElse(reason, "it is damaged"));
        explained.initCause(failure);
        return explained;
    }
}
