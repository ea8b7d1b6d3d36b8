package prorata.intake.sheet;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import prorata.intake.sheet.SheetWarning.SheetWarningCode;
import prorata.platform.table.Header;
import prorata.platform.table.Table;
import prorata.platform.value.Name;

/** Which column of a split sheet holds what. */
final class SplitColumns {
    static final Heading ITEM = Heading.of("Item", "Item ID", "Item code", "Track ID", "Product ID", "Product code");
    private static final Heading ISRC = Heading.of("ISRC", "ISRC code", "Track ISRC");
    private static final List<Heading> OWN_IDS =
            List.of(ITEM, ISRC, Heading.of("SKU", "SKU code", "Variant SKU"), Heading.of("ISBN", "ISBN-13"));
    private static final Heading BARCODE =
            Heading.of("UPC", "EAN", "UPC/EAN", "EAN/UPC", "UPC code", "Barcode", "GTIN", "Release UPC", "Album UPC");
    static final Heading TITLE = Heading.of(
                    "Title",
                    "Track title",
                    "Track name",
                    "Song title",
                    "Song name",
                    "Item name",
                    "Product name",
                    "Book title")
            .orElse("Song", "Product", "Book", "Work")
            .orElse("Track");
    static final Heading RELEASE = Heading.of(
                    "Release", "Album", "Release title", "Release name", "Album title", "Album name")
            .orElse("Group", "Series");
    static final Heading PAYEE = Heading.of(
                    "Payee",
                    "Payee name",
                    "Payee ID",
                    "Recipient",
                    "Collaborator",
                    "Contributor",
                    "Participant",
                    "Rights holder",
                    "Royaltor",
                    "Paid to")
            .orElse("Name", "Artist", "Artist name", "Author", "Writer", "Seller");
    static final Heading SHARE = Heading.of(
                    "Share",
                    "Shares",
                    "Split",
                    "Splits",
                    "%",
                    "Percent",
                    "Percentage",
                    "Share %",
                    "Split %",
                    "% share",
                    "% split",
                    "Payee share",
                    "Payee %",
                    "Share percent",
                    "Share percentage",
                    "Split percentage",
                    "Royalty share",
                    "Royalty split",
                    "Royalty %")
            .orElse("Royalty", "Royalty rate", "Rate", "Ownership", "Ownership %");
    // A plain Role or Fee is not read: in a label's own sheet they mean a credit and a one-off payment.
    static final Heading ALIASES = Heading.of("Aliases", "Other IDs");
    static final Heading CONTAINS = Heading.of("Contains");
    static final Heading RULE = Heading.of("Shared rule");
    static final Heading ROLE = Heading.of("Sale role");
    static final Heading FEE = Heading.of("Fee per sale");
    static final Heading HOLD = Heading.of("Hold");
    /** Their small numbers are not shares. */
    private static final Heading NO_PAYEE = Heading.of(
            "Total",
            "Total %",
            "Totals",
            "Sum",
            "Check",
            "Notes",
            "Note",
            "Comment",
            "Comments",
            "No",
            "Number",
            "ID",
            "Row",
            "Track",
            "Track no",
            "Track number",
            "Disc",
            "Disc no",
            "Disc number",
            "Year",
            "Length",
            "Duration",
            "BPM",
            "Version",
            "Price",
            "Cost",
            "Quantity",
            "Fee",
            "Advance");

    private static final Pattern NUMBERING = Pattern.compile("[ #_.]*[0-9]{1,2}\\b");
    private static final Pattern SHARE_SUFFIX = Pattern.compile("(?i)(?: (?:share|split))?(?: ?%| ?\\(%\\))?$");

    /** A column of shares, and either the column that names their payees or the one payee that its heading names. */
    record Taker(int shareColumn, int payeeColumn, @Nullable Name payee) {}

    /** In the order in which they are taken for the item's id. */
    final List<Integer> ownIds;

    final int isrc;
    final int barcode;
    final int title;
    final int release;
    final int aliases;
    final int contains;
    final int rule;
    final int role;
    final int fee;
    final int hold;
    final List<Taker> takers;

    private final Header header;
    private final Set<Integer> used = new HashSet<>();

    SplitColumns(OpenSheet sheet, SheetWarnings warnings) {
        header = sheet.header();
        ownIds = OWN_IDS.stream()
                .map(this::take)
                .filter(column -> column != Header.NONE)
                .toList();
        isrc = take(ISRC);
        barcode = take(BARCODE);
        if (ownIds.isEmpty() && barcode == Header.NONE) {
            throw Table.invalid(
                    "The sheet needs a column headed Item, ISRC, UPC, ISBN or SKU, which says what was sold. If"
                            + " your reports give only titles, head those Item. " + header.describe());
        }
        title = take(TITLE);
        release = take(RELEASE);
        aliases = take(ALIASES);
        contains = take(CONTAINS);
        rule = take(RULE);
        role = take(ROLE);
        fee = take(FEE);
        hold = take(HOLD);
        List<Taker> paired = paired();
        takers = new ArrayList<>(paired.isEmpty() ? namedPairs() : paired);
        takers.forEach(taker -> used.addAll(List.of(taker.shareColumn(), taker.payeeColumn())));
        if (paired.isEmpty()) {
            takers.addAll(byHeading(sheet));
        }
        unused().filter(column -> !header.row().cell(column).isEmpty())
                .forEach(column ->
                        warnings.add(SheetWarningCode.IGNORED_COLUMNS, Heading.quote(header, List.of(column))));
    }

    static boolean isHeader(Header header) {
        return header.width() > 1
                && header.names().stream()
                        .anyMatch(name ->
                                BARCODE.matches(name) || OWN_IDS.stream().anyMatch(id -> id.matches(name)));
    }

    /** Payee and Share, once or many times over, as in Payee 1, Share 1, Payee 2, Share 2. */
    private List<Taker> paired() {
        List<String> names = header.names().stream()
                .map(name -> NUMBERING.matcher(name).replaceFirst(""))
                .toList();
        List<Integer> payees = PAYEE.allIn(names);
        List<Integer> shares = SHARE.allIn(names);
        if (shares.isEmpty()) {
            if (role != Header.NONE && payees.size() == 1) {
                return List.of(new Taker(Header.NONE, payees.get(0), null));
            }
            if (!payees.isEmpty()
                    && PAYEE.isSurely(names.get(payees.get(0)))
                    && namedPairs().isEmpty()) {
                throw Table.invalid("The sheet has a column of payees, but none headed Share. " + header.describe());
            }
            return List.of();
        }
        if (payees.isEmpty()) {
            throw Table.invalid("The sheet has a column of shares, but none headed Payee. " + header.describe());
        }
        boolean inPairs = payees.size() == shares.size()
                && IntStream.range(1, payees.size())
                        .allMatch(i -> Math.min(payees.get(i), shares.get(i))
                                > Math.max(payees.get(i - 1), shares.get(i - 1)));
        if (!inPairs) {
            throw Table.invalid("It is not clear which of the columns " + Heading.quote(header, payees)
                    + " goes with which of " + Heading.quote(header, shares)
                    + ". Head just one 'Payee' and one 'Share', or put each share beside its payee.");
        }
        return IntStream.range(0, payees.size())
                .mapToObj(i -> new Taker(shares.get(i), payees.get(i), null))
                .toList();
    }

    /** As in Artist, Artist %, Producer, Producer %. */
    private List<Taker> namedPairs() {
        return unused().filter(
                        column -> !used.contains(column - 1) && !stem(column).isEmpty())
                .filter(column -> !stem(column).equals(header.row().cell(column))
                        && stem(column).equalsIgnoreCase(header.row().cell(column - 1)))
                .mapToObj(column -> new Taker(column, column - 1, null))
                .toList();
    }

    /** Any other column in which there is a share belongs to the payee that heads it. */
    private List<Taker> byHeading(OpenSheet sheet) {
        List<Integer> candidates = unused().filter(
                        column -> !header.row().cell(column).equals("#")
                                && !NO_PAYEE.matches(header.row().cell(column)))
                .boxed()
                .toList();
        Set<Integer> found = new TreeSet<>();
        sheet.forEachRow(row -> candidates.stream()
                .filter(column -> !found.contains(column))
                .filter(column -> row.cell(column).endsWith("%") || WrittenShare.read(row.cell(column)) != null)
                .forEach(found::add));
        used.addAll(found);
        return found.stream().map(this::headedTaker).toList();
    }

    private Taker headedTaker(int column) {
        if (stem(column).isEmpty()) {
            throw Table.invalid(
                    "Column #" + (column + 1)
                            + " seems to hold shares, but has no heading. Head it with its payee, or with Notes to leave it out.");
        }
        return new Taker(column, Header.NONE, SheetText.name(stem(column)));
    }

    private String stem(int column) {
        return SHARE_SUFFIX.matcher(header.row().cell(column)).replaceFirst("");
    }

    private IntStream unused() {
        return IntStream.range(0, header.width()).filter(column -> !used.contains(column));
    }

    private int take(Heading heading) {
        int column = heading.in(header);
        used.add(column);
        return column;
    }
}
