package io.gptree.io.refusal;

/** What was typed for a flag or a parameter cannot be used. The message starts with its name, which has no dashes. */
public final class BadArgumentException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;
    private final String name;

    public BadArgumentException(String name, String rest) {
        super(name + rest);
        this.name = name;
    }

    /** The message, for a command line. */
    public String ofFlag() {
        return (name.length() == 1 ? "-" : "--") + getMessage();
    }
}
