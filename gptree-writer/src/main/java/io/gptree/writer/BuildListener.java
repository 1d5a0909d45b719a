package io.gptree.writer;

/** Hears how a commit is getting on. */
@FunctionalInterface
public interface BuildListener {
    /**
     * Called now and then from any of the build's threads, one call at a time.
     *
     * @param phase a few words for a person to read; the phases may change between releases
     */
    void progress(String phase, long done, long total);

    /** Hears that a file was kept beside the new one, since replacing it would have lost something. By default this is logged. */
    default void warn(String message) {
        System.getLogger("io.gptree.writer").log(System.Logger.Level.WARNING, message);
    }
}
