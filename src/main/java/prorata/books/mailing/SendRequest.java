package prorata.books.mailing;

import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Name;
import prorata.refusal.Limits;

/** @param payees absent for all */
public record SendRequest(@Nullable List<Name> payees) {
    public static final SendRequest ALL = new SendRequest(null);

    public SendRequest {
        if (payees != null) {
            Limits.count("payees", payees, 1, 1000);
        }
    }
}
