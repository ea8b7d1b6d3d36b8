package prorata.books.statement;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import prorata.books.statement.StatementLine.Source;
import prorata.books.statement.StatementLine.Whole;
import prorata.platform.value.Name;
import prorata.platform.value.Words;

/**
 * A column of a statement's lines, the same in CSV and in a workbook.
 *
 * @param width in letters
 * @param cell a number, a day, or else something to write as text
 */
record LineColumn(String header, int width, Function<StatementLine, @Nullable Object> cell) {
    static List<LineColumn> of(PeriodStatement statement) {
        return List.of(
                new LineColumn("date", 12, line -> LocalDate.ofInstant(line.occurredAt(), ZoneOffset.UTC)),
                new LineColumn("kind", 14, line -> Words.of(line.kind())),
                source("item", 16, source -> text(source.item())),
                source("title", 32, Source::title),
                source("group", 24, Source::group),
                source("channel", 16, Source::channel),
                source("country", 10, Source::country),
                source("quantity", 11, Source::quantity),
                whole("original_asset", 16, Whole::asset),
                whole("original_amount", 18, Whole::amount),
                whole("rate", 10, Whole::rate),
                whole("share", 9, Whole::share),
                new LineColumn("asset", 8, StatementLine::asset),
                new LineColumn("amount", 16, StatementLine::amount),
                new LineColumn("reference", 24, StatementLine::reference),
                new LineColumn("note", 24, StatementLine::note),
                new LineColumn("entry", 10, StatementLine::entry),
                whole("import", 9, Whole::importId),
                whole("row", 9, Whole::row),
                new LineColumn("payee", 16, line -> statement.payee().value()),
                new LineColumn("period", 16, line -> statement.period().name()));
    }

    private static LineColumn source(String header, int width, Function<Source, @Nullable Object> cell) {
        return new LineColumn(header, width, line -> line.source() == null ? null : cell.apply(line.source()));
    }

    private static LineColumn whole(String header, int width, Function<Whole, @Nullable Object> cell) {
        return source(header, width, source -> source.whole() == null ? null : cell.apply(source.whole()));
    }

    private static @Nullable String text(@Nullable Name name) {
        return name == null ? null : name.value();
    }
}
