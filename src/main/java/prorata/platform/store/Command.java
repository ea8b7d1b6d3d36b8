package prorata.platform.store;

import java.util.List;
import java.util.function.Function;

/** One write, run on the writer's thread. It may run more than once; only its last run counts. */
@FunctionalInterface
public interface Command<T> {
    T run(Transaction tx);

    /** Says what {@link #run} will look up, before any command of the group runs, so that one query serves all. */
    default void announce(View view) {}

    /**
     * One command that attempts several in order. Each may be refused without harm to the others.
     *
     * @param summary what to keep of an outcome, which may itself be large, until the commit
     */
    static <T, S> Command<List<S>> each(List<? extends Command<T>> commands, Function<Outcome<T>, S> summary) {
        return new Command<>() {
            @Override
            public void announce(View view) {
                commands.forEach(command -> command.announce(view));
            }

            @Override
            public List<S> run(Transaction tx) {
                return commands.stream()
                        .map(command -> summary.apply(tx.attempt(() -> command.run(tx))))
                        .toList();
            }
        };
    }
}
