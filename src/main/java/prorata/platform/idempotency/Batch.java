package prorata.platform.idempotency;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import prorata.platform.access.Caller;
import prorata.platform.json.BatchItem;
import prorata.platform.store.Command;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Outcome;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Resource;
import prorata.refusal.Code;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/** Up to 1,000 requests of one kind, each with its own key. They succeed or fail singly, in order. */
public record Batch<R>(List<BatchItem<R>> items) {
    public static final int MAX_ITEMS = BatchItem.MAX_ITEMS;
    public static final int MAX_BYTES = 4 << 20;
    private static final int MAX_DETAIL = 500;

    public record Results(List<Result> results) {
        /** Writes 50 items to a command. If the store fails part-way, the whole request is safe to send again. */
        public static <T extends Resource> Results of(
                Store store, OperationClass operationClass, int success, List<Command<Reply<T>>> items) {
            List<Result> results = new ArrayList<>();
            for (List<Command<Reply<T>>> chunk : OperationClass.inBatches(items)) {
                results.addAll(
                        store.write(operationClass, Command.each(chunk, outcome -> Result.of(outcome, success))));
            }
            return new Results(results);
        }
    }

    /** What the item would have been answered on its own: an id, or a code and its detail. */
    public record Result(
            int status,
            @Nullable Id id,
            @Nullable Boolean replayed,
            @Nullable Code code,
            @Nullable String detail) {
        static Result of(Outcome<? extends Reply<? extends Resource>> outcome, int success) {
            Refusal refusal = outcome.refusal();
            if (refusal != null) {
                return new Result(refusal.code().status(), null, null, refusal.code(), shortened(refusal.detail()));
            }
            Reply<? extends Resource> reply = outcome.orThrow();
            return new Result(
                    success, reply.value().id(), reply.kind() == Reply.Kind.REPLAYED ? Boolean.TRUE : null, null, null);
        }
    }

    /** A refusal may list all of a rule's roles, and a batch may have a thousand of them. */
    private static String shortened(String detail) {
        return detail.codePointCount(0, detail.length()) <= MAX_DETAIL
                ? detail
                : detail.substring(0, detail.offsetByCodePoints(0, MAX_DETAIL)) + "...";
    }

    public Batch {
        Limits.count("items", items, 1, MAX_ITEMS);
    }

    public <T extends Resource> Reply<Results> run(Store store, Call call, BiFunction<Call, R, Once<T>> command) {
        Reply<?> reply = Once.noteKey(
                store,
                call,
                "batch",
                items.stream()
                        .map(item -> Arrays.asList(
                                item.idempotencyKey(), item.request().value()))
                        .toList());
        Results results = Results.of(
                store,
                OperationClass.MONEY,
                201,
                items.stream()
                        .map(item -> commandFor(item, call.caller(), command))
                        .toList());
        // A refused item used up no key, so it is tried again; if it now posts, this is no mere repeat.
        boolean posted =
                results.results().stream().anyMatch(result -> result.id() != null && result.replayed() == null);
        return new Reply<>(results, posted ? Reply.Kind.DONE : reply.kind());
    }

    private <T extends Resource> Command<Reply<T>> commandFor(
            BatchItem<R> item, Caller caller, BiFunction<Call, R, Once<T>> command) {
        try {
            R request = item.request().orThrow();
            if (item.idempotencyKey() == null) {
                throw new Refusal(Code.IDEMPOTENCY_KEY_REQUIRED, "idempotency_key is required in every item.");
            }
            return command.apply(new Call(caller, IdempotencyKey.of(item.idempotencyKey()), false), request);
        } catch (Refusal refusal) {
            return tx -> {
                throw refusal;
            };
        }
    }
}
