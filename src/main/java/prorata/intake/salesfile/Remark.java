package prorata.intake.salesfile;

import java.util.List;

/** How many rows were passed over for one reason, and where the first of them is. */
public record Remark(String reason, long rows, long firstRow) {
    public static long rowsIn(List<Remark> remarks) {
        return remarks.stream().mapToLong(Remark::rows).sum();
    }
}
