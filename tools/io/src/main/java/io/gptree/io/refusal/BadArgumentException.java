package io.gptree.io.refusal;

/** What was given for an option cannot be used. The message starts with that option's name. */
public final class BadArgumentException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    public BadArgumentException(String name, String rest) {
        super(new Setting<>(name) + rest);
    }
}
