package io.gptree.reader.internal.search;

/** Gives an answer each feature that has a hit, once. */
public final class FeatureHits extends Hits {
    /** Remembering so many ids costs less than the cache miss of asking whether that is needed. */
    private static final int FEW = 4;

    public final Answer answer;
    private final IdSlots sharedIds = new IdSlots();

    public FeatureHits(SearchContext context, Answer answer) {
        super(context);
        this.answer = answer;
    }

    public FeatureHits clear() {
        sharedIds.clear();
        return this;
    }

    @Override
    public void take(int ordinal) {

        if (!context.sharesIds
                || takesRepeats()
                || (answer.count() >= FEW && !context.parts.sharesId(ordinal))
                || sharedIds.add(context.parts.id(ordinal))) {
            answer.add(context.parts, ordinal);
        }
    }

    @Override
    public void takeWord(int base, long parts) {
        long sharing = context.sharesIds && !takesRepeats() ? context.parts.sharingIds(base, parts) : 0;
        answer.addWord(context.parts, base, parts & ~sharing);
        for (; sharing != 0; sharing &= sharing - 1) {
            int ordinal = base + Long.numberOfTrailingZeros(sharing);
            if (sharedIds.add(context.parts.id(ordinal))) {
                answer.add(context.parts, ordinal);
            }
        }
    }

    @Override
    public void acceptAll(int first, int end) {
        if (!context.filter.passesAll() || context.sharesIds || !answer.addRange(context.parts, first, end)) {
            super.acceptAll(first, end);
        }
    }

    @Override
    public boolean takesRepeats() {
        return answer.takesRepeats();
    }

    @Override
    public boolean isStopped() {
        return super.isStopped() || !answer.wantsMore();
    }
}
