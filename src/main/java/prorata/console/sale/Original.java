package prorata.console.sale;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Origin;
import prorata.money.Asset;

/** A converted row as its file had it, which an import notes in the entry's metadata. */
record Original(String asset, BigDecimal amount, BigDecimal rate) {
    private static final String NUMBER = "\"(-?[0-9]{1,60}(?:\\.[0-9]{1,60})?)\"";
    /** Anyone may write metadata, so all that has another shape is left to be shown as it is. */
    private static final Pattern NOTE = Pattern.compile(
            "\\{\"original\":\\{\"amount\":" + NUMBER + ",\"asset\":\"(\\w+)\",\"rate\":" + NUMBER + "}}");

    static @Nullable Original of(Origin origin) {
        Matcher note = NOTE.matcher(Objects.toString(origin.metadata(), ""));
        return note.matches()
                ? new Original(note.group(2), new BigDecimal(note.group(1)).abs(), new BigDecimal(note.group(3)))
                : null;
    }

    /** The note drops trailing zeros, and 12.5 reads badly as money. */
    public BigDecimal shownAmount() {
        int usual = Asset.iso(asset).map(Asset::scale).orElse(0);
        return amount.setScale(Math.max(amount.scale(), usual), RoundingMode.UNNECESSARY);
    }
}
