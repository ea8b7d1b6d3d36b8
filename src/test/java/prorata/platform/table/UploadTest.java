package prorata.platform.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** A sound file is not blamed, or read another way, when its copy on the server cannot be read. */
class UploadTest {
    private final Scratch scratch = new Scratch();
    private Upload upload;

    @BeforeEach
    void receive() throws IOException {
        upload = Upload.receive(new ByteArrayInputStream("Amount\tNote\n1.00\t\"a b\"\n".getBytes(UTF_8)));
    }

    @AfterEach
    void close() {
        Thread.interrupted();
        upload.close();
        scratch.close();
    }

    @Test
    void aCopyThatIsLostAmongTheRows() {
        Table table = Table.open(upload, scratch, null, null, HeaderSearch.forRow(header -> header.has("amount")));
        upload.close();

        expectUnavailable(() -> table.read(row -> true), "temporary folder");
    }

    @Test
    void aStopWhileTheDelimiterIsSought() {
        expectUnavailable(
                () -> Table.open(upload, scratch, null, null, HeaderSearch.forRow(header -> {
                    Thread.currentThread().interrupt();
                    return true;
                })),
                "stopping");
    }

    @Test
    void aStopWhileTheQuotingIsSought() throws IOException {
        DelimitedText text =
                DelimitedText.readings(upload, Encoding.of(upload, UTF_8)).get(0);
        Thread.currentThread().interrupt();

        expectUnavailable(() -> text.withQuotingFor(2), "stopping");
    }

    private static void expectUnavailable(ThrowingCallable reading, String cause) {
        assertThatThrownBy(reading)
                .isInstanceOfSatisfying(
                        Refusal.class, refusal -> assertThat(refusal.code()).isEqualTo(Code.UNAVAILABLE))
                .hasMessageContaining(cause);
    }
}
