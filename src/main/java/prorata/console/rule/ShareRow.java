package prorata.console.rule;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import prorata.console.page.Form;
import prorata.ledger.governance.Reserve;
import prorata.ledger.governance.Share;
import prorata.money.Fraction;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/**
 * One share of a form, as text.
 *
 * @param kind whether {@code recipient} is a {@code payee} or a {@code role}
 */
public record ShareRow(
        String kind, String recipient, String share, String fallback, String reservePart, String reserveDays) {
    static final ShareRow BLANK = new ShareRow("payee", "", "", "", "", "");

    static List<ShareRow> of(List<Share> shares) {
        return shares.stream().map(ShareRow::of).toList();
    }

    /** @param prefix what the names of one tier's fields begin with */
    static List<ShareRow> of(Form form, String prefix) {
        return IntStream.range(0, form.all(prefix + "recipient").size())
                .mapToObj(i -> new ShareRow(
                        form.cell(prefix + "kind", i),
                        form.cell(prefix + "recipient", i),
                        form.cell(prefix + "share", i),
                        form.cell(prefix + "fallback", i),
                        form.cell(prefix + "reserve_part", i),
                        form.cell(prefix + "reserve_days", i)))
                .toList();
    }

    /** Blank rows are left out. */
    static List<Share> toShares(List<ShareRow> rows) {
        return IntStream.range(0, rows.size())
                .filter(i -> !rows.get(i).isBlank())
                .mapToObj(i -> Form.at("Share " + (i + 1), rows.get(i)::toShare))
                .toList();
    }

    boolean isBlank() {
        return (recipient + share + fallback + reservePart + reserveDays).isEmpty();
    }

    private static ShareRow of(Share share) {
        Reserve reserve = share.reserve();
        return new ShareRow(
                share.role() == null ? "payee" : "role",
                Objects.toString(share.role() == null ? share.payee() : share.role()),
                share.share().toString(),
                Objects.toString(share.fallback(), ""),
                reserve == null ? "" : reserve.part().toString(),
                reserve == null ? "" : TypedTime.DAYS.format(reserve.time()));
    }

    private Share toShare() {
        Name name = new Name(recipient);
        boolean role = kind.equals("role");
        return new Share(
                role ? null : name,
                role ? name : null,
                fallback.isEmpty() ? null : new Name(fallback),
                fraction(share),
                toReserve());
    }

    private @Nullable Reserve toReserve() {
        if (reservePart.isEmpty() && reserveDays.isEmpty()) {
            return null;
        }
        if (reservePart.isEmpty() || reserveDays.matches("[0.]*")) {
            throw Refusal.malformed(
                    "A reserve needs both a part and a number of days above 0. For none, leave both blank.");
        }
        return Form.at("Reserve", () -> new Reserve(fraction(reservePart), TypedTime.DAYS.parse(reserveDays)));
    }

    private static Fraction fraction(String text) {
        return Fraction.parse(text.matches("[0-9.]+") ? text + "%" : text);
    }
}
