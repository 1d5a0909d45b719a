package io.gptree.reader.internal.search;

/** Gives an answer the id of each feature that has a hit, once. */
public final class FeatureHits extends Hits {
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
        long id = context.parts.id(ordinal);
        if (!context.sharesIds || takesRepeats() || !context.parts.sharesId(ordinal) || sharedIds.add(id)) {
            answer.add(id);
        }
    }

    @Override
    public void acceptAll(int first, int end) {
        if (context.filter.passesAll() && !context.sharesIds) {
            answer.addAll(context.parts, first, end);
        } else {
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
