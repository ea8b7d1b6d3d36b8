package prorata.platform.idempotency;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import prorata.platform.store.Command;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Resource;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** A command that takes effect at most once for its call's key. */
public final class Once<T extends Resource> implements Command<Reply<T>> {
    private static final Resource NOTHING = () -> new Id(0);

    private final Call call;
    private final Action<T> action;
    private final Object request;
    private final long requestHash;
    private final Function<Transaction, T> work;

    /** @param request everything that makes this request differ from another of the action, ids in the path included */
    public Once(Call call, Action<T> action, Object request, Function<Transaction, T> work) {
        this.call = call;
        this.action = action;
        this.work = work;
        this.request = request;
        this.requestHash = call.key() == null ? 0 : action.hashOf(request);
    }

    /**
     * Honours the key of a request that creates nothing of its own and is safe to run again: says whether it is a
     * repeat, and refuses if the key was used for another request.
     */
    public static Reply<?> noteKey(Store store, Call call, String name, Object request) {
        return call.key() == null
                ? new Reply<>(NOTHING, Reply.Kind.DONE)
                : creatingNothing(call, name, request, tx -> {}).in(store);
    }

    /** A change that has no resource of its own to answer a repeat with. */
    public static Once<?> creatingNothing(Call call, String name, Object request, Consumer<Transaction> change) {
        Action<Resource> action = new Action<>(name, OperationClass.GOVERNANCE, (view, id) -> NOTHING);
        return new Once<>(call, action, request, tx -> {
            change.accept(tx);
            return NOTHING;
        });
    }

    /** The answer to a repeat, if this is one: for a caller with slow work to do before its command. */
    public static <T extends Resource> Optional<Reply<T>> replay(
            Store store, Call call, Action<T> action, Object request) {
        IdempotencyKey key = call.key();
        return key == null
                ? Optional.empty()
                : store.read(view -> earlier(view, key, action, request, action.hashOf(request))
                        .map(id -> new Reply<>(action.lookUp().apply(view, id), Reply.Kind.REPLAYED)));
    }

    /** Writes it in a command of its own. */
    public Reply<T> in(Store store) {
        return store.write(action.operationClass(), this);
    }

    /** Says that {@link #run} or {@link #earlier} will be called, so that one query looks up many keys. */
    @Override
    public void announce(View view) {
        if (call.key() != null) {
            Receipts.expect(view, call.key());
        }
    }

    /** The resource that this same request has already made. Refuses if the key was used for another. */
    public Optional<Id> earlier(View view) {
        return call.key() == null ? Optional.empty() : earlier(view, call.key(), action, request, requestHash);
    }

    private static Optional<Id> earlier(
            View view, IdempotencyKey key, Action<?> action, Object request, long requestHash) {
        Optional<Receipt> receipt = Receipts.find(view, key);
        if (receipt.isPresent()
                && receipt.get().requestHash() != requestHash
                && !Redating.isSame(view, action, request, receipt.get())) {
            throw new Refusal(
                    Code.IDEMPOTENCY_MISMATCH,
                    "This idempotency key was used for a different request. Repeat that request exactly, or use a new key.");
        }
        return receipt.map(Receipt::resource);
    }

    @Override
    public Reply<T> run(Transaction tx) {
        Optional<Id> earlier = earlier(tx);
        if (earlier.isPresent()) {
            return new Reply<>(action.lookUp().apply(tx, earlier.get()), Reply.Kind.REPLAYED);
        }
        if (call.dryRun()) {
            return new Reply<>(tx.rehearse(() -> work.apply(tx)), Reply.Kind.DRY_RUN);
        }
        T resource = work.apply(tx);
        if (call.key() != null) {
            Receipts.add(tx, new Receipt(call.key().digest(), requestHash, resource.id()));
        }
        return new Reply<>(resource, Reply.Kind.DONE);
    }
}
