package prorata.books.salesfile;

/** How many rows were passed over for one reason, and where the first of them is. */
public record Remark(String reason, long rows, long firstRow) {}
