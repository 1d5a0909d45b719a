package io.gptree.io.refusal;

/** The heap that one geometry may take, where its size shows only as it is read. */
public final class Budget {
    private static final int VERTEX_BYTES = 16;
    private static final int MEMBER_BYTES = 96;

    /** A path is copied as it grows, and again by the writer. */
    private static final long LIMIT = Runtime.getRuntime().maxMemory() / 3;

    private long spent;

    public long spent() {
        return spent;
    }

    public void addVertex() {
        spend(VERTEX_BYTES);
    }

    public void addMember() {
        spend(MEMBER_BYTES);
    }

    private void spend(int bytes) {
        spent += bytes;
        if (spent > LIMIT) {
            throw new BadRecordException(
                    "the geometry is over the limit of a third of the heap; give Java more, as in JAVA_OPTS=-Xmx4g");
        }
    }
}
