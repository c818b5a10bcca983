package io.intarsia.endtoend.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.endtoend.Answer;
import io.intarsia.endtoend.Engines;
import io.intarsia.endtoend.Testbed;
import io.intarsia.jdbc.IntarsiaXADataSource;
import java.sql.SQLException;
import javax.sql.XAConnection;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;
import org.junit.jupiter.api.Test;

class TransactionsCommandTest {
    /** A transaction of a manager that prepares it and is never heard of again. */
    private static final class Abandoned implements Xid {
        @Override
        public int getFormatId() {
            return 7;
        }

        @Override
        public byte[] getGlobalTransactionId() {
            return new byte[] {1};
        }

        @Override
        public byte[] getBranchQualifier() {
            return new byte[] {2};
        }
    }

    @Test
    void listsSettlesRecordsAndForgets() throws SQLException, XAException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, "tables: {t: {at: [a, b]}}");
                IntarsiaXADataSource source = new IntarsiaXADataSource()) {
            bed.run("create table t (k int)");
            assertThat(Run.of("transactions", bed.file()).output(0)).isEqualTo("Nothing is in doubt.\n");
            source.setUrl(bed.url());
            XAConnection connection = source.getXAConnection();
            Xid xid = new Abandoned();
            connection.getXAResource().start(xid, XAResource.TMNOFLAGS);
            Answer.of(connection.getConnection(), "insert into t values (1)").orFail();
            connection.getXAResource().end(xid, XAResource.TMSUCCESS);
            connection.getXAResource().prepare(xid);
            connection.close();

            String list = Run.of("transactions", bed.file()).output(1);
            assertThat(list).contains("an application's own manager decides", "in doubt at a for", "in doubt at b for");
            String id = list.substring(0, list.indexOf(": "));

            assertThat(Run.of("transactions", bed.file(), "commit", id).words(0))
                    .contains("Committed " + id, "committed by an operator");
            assertThat(bed.at("b", "select k from t").value()).isEqualTo("1");
            assertThat(Run.of("transactions", bed.file()).output(1))
                    .contains("heuristic outcome")
                    .doesNotContain("in doubt at");

            Run.of("transactions", bed.file(), "forget", id).output(0);
            assertThat(Run.of("transactions", bed.file()).output(0)).isEqualTo("Nothing is in doubt.\n");
            assertThat(Run.of("transactions", bed.file(), "rollback", id).err()).contains("no site has a branch");
        }
    }
}
