package prorata.intake.sheet;

import org.jspecify.annotations.Nullable;
import prorata.platform.value.Name;

/** One share of an item. With a role, the payee is whoever is paid when a sale does not fill it. */
record ShareLine(long row, @Nullable Name payee, @Nullable Name role, WrittenShare share) {
    /** What two lines that say the same have in common. */
    String content() {
        return payee + "\n" + role + "\n" + share.value(false);
    }
}
