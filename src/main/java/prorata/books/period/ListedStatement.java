package prorata.books.period;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import org.jspecify.annotations.Nullable;
import prorata.platform.access.Caller;
import prorata.platform.access.Scope;
import prorata.platform.value.Id;

/**
 * @param id null in a preview
 * @param mail null if it has never been queued
 */
public record ListedStatement(
        @Nullable Id id, @JsonUnwrapped StatementSummary summary, boolean sent, Mailings.@Nullable Mailing mail) {
    /** What a mail server said is for operators. */
    public ListedStatement shownTo(Caller caller) {
        return caller.has(Scope.READ) ? this : new ListedStatement(id, summary, sent, null);
    }
}
