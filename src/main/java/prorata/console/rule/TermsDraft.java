package prorata.console.rule;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.console.page.Form;
import prorata.ledger.governance.Fee;
import prorata.ledger.governance.Share;
import prorata.ledger.governance.Terms;
import prorata.money.Fraction;
import prorata.platform.value.Name;
import prorata.platform.value.Times;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** A form's shares, fees and hold as text, so that it can come back with another row or a refusal and lose nothing. */
public record TermsDraft(List<ShareRow> shares, List<FeeRow> fees, String holdHours) {
    private static final int MAX_SHARES = 100;
    private static final ShareRow NO_SHARE = new ShareRow("payee", "", "", "");
    private static final FeeRow NO_FEE = new FeeRow("", "", "");
    private static final BigDecimal SECONDS_PER_HOUR = BigDecimal.valueOf(3600);

    public static final TermsDraft BLANK =
            new TermsDraft(List.of(NO_SHARE, NO_SHARE, NO_SHARE), List.of(), hours(Terms.DEFAULT_HOLD));

    /** @param kind whether {@code recipient} is a {@code payee} or a {@code role} */
    public record ShareRow(String kind, String recipient, String share, String fallback) {
        boolean isBlank() {
            return (recipient + share + fallback).isEmpty();
        }

        Share toShare() {
            Name name = new Name(recipient);
            boolean role = kind.equals("role");
            return new Share(
                    role ? null : name,
                    role ? name : null,
                    fallback.isEmpty() ? null : new Name(fallback),
                    Fraction.parse(share.matches("[0-9.]+") ? share + "%" : share));
        }
    }

    public record FeeRow(String payee, String amount, String asset) {
        Fee toFee() {
            return new Fee(new Name(payee), asset.toUpperCase(Locale.ROOT), Form.parseAmount(amount));
        }
    }

    public TermsDraft {
        if (shares.size() > MAX_SHARES || fees.size() > Terms.MAX_FEES) {
            throw new Refusal(
                    Code.LIMIT_REACHED,
                    "The form takes " + MAX_SHARES + " shares and " + Terms.MAX_FEES
                            + " fees. Propose more through the API.");
        }
    }

    public static TermsDraft of(Terms terms) {
        return new TermsDraft(
                terms.shares().stream()
                        .map(share -> new ShareRow(
                                share.role() == null ? "payee" : "role",
                                Objects.toString(share.role() == null ? share.payee() : share.role()),
                                share.share().toString(),
                                Objects.toString(share.fallback(), "")))
                        .toList(),
                terms.fees().stream()
                        .map(fee -> new FeeRow(fee.payee().value(), fee.amount().toPlainString(), fee.asset()))
                        .toList(),
                hours(terms.hold()));
    }

    public static TermsDraft of(Form form) {
        return new TermsDraft(
                IntStream.range(0, form.all("recipient").size())
                        .mapToObj(i -> new ShareRow(
                                form.cell("kind", i),
                                form.cell("recipient", i),
                                form.cell("share", i),
                                form.cell("fallback", i)))
                        .toList(),
                IntStream.range(0, form.all("fee_payee").size())
                        .mapToObj(i -> new FeeRow(
                                form.cell("fee_payee", i), form.cell("fee_amount", i), form.cell("fee_asset", i)))
                        .toList(),
                form.cell("hold", 0));
    }

    /** @param row what a button named add asks for */
    public TermsDraft withAnother(String row) {
        return row.equals("fee")
                ? new TermsDraft(
                        shares, Stream.concat(fees.stream(), Stream.of(NO_FEE)).toList(), holdHours)
                : new TermsDraft(
                        Stream.concat(shares.stream(), Stream.of(NO_SHARE)).toList(), fees, holdHours);
    }

    /** Blank rows are left out. */
    public List<Share> toShares() {
        return IntStream.range(0, shares.size())
                .filter(i -> !shares.get(i).isBlank())
                .mapToObj(i -> Form.at("Share " + (i + 1), shares.get(i)::toShare))
                .toList();
    }

    public List<Fee> toFees() {
        return IntStream.range(0, fees.size())
                .filter(i -> !fees.get(i).equals(NO_FEE))
                .mapToObj(i -> Form.at("Fee " + (i + 1), fees.get(i)::toFee))
                .toList();
    }

    public @Nullable Duration toHold() {
        return holdHours.isEmpty() ? null : Form.at("Hold", this::hold);
    }

    private Duration hold() {
        if (!holdHours.matches("[0-9]{1,5}(\\.[0-9]{1,6})?")) {
            throw Refusal.malformed(Refusal.quote(holdHours) + " is not a number of hours, such as 48 or 0.");
        }
        return Times.parseDuration(
                "PT" + new BigDecimal(holdHours).multiply(SECONDS_PER_HOUR).setScale(0, RoundingMode.HALF_UP) + "S");
    }

    /** Six decimals bring any whole number of seconds back unchanged. */
    private static String hours(Duration hold) {
        return BigDecimal.valueOf(hold.toSeconds())
                .divide(SECONDS_PER_HOUR, 6, RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString();
    }
}
