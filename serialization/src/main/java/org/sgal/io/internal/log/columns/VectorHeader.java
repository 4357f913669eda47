package org.sgal.io.internal.log.columns;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A header with one name for each whole vector, such as OpenVINS's {@code timestamp(s) q p v bg ba}.
 *
 * @param statesOrder whether the quaternion's name tells where w is, as {@code q_wxyz} does; if not, it is last
 */
public record VectorHeader(Columns columns, boolean statesOrder) {
    private static final List<Role> WXYZ = List.of(Role.QW, Role.QX, Role.QY, Role.QZ);

    /** Reads names up to the first of unknown width. Null unless they make a whole pose or IMU sample. */
    public static @Nullable VectorHeader of(Header header) {
        Columns columns = new Columns();
        boolean statesOrder = false;
        int cell = 0;
        for (ColumnName name : header.names()) {
            Role start = name.vectorStart();
            if (name.role() == Role.TIME && columns.cell(Role.TIME) < 0) {
                columns.put(Role.TIME, cell++, name.unit());
            } else if (name.text().equals("_")) {
                cell++;
            } else if (name.isOtherVector()) {
                cell += 3;
            } else if (start != null && columns.cell(start) < 0) {
                String text = name.text().toLowerCase(Locale.ROOT).replaceAll("[^wxyz]", "");
                statesOrder |= start == Role.QX && (text.contains("wxyz") || text.contains("xyzw"));
                for (Role role : components(start, text.contains("wxyz"))) {
                    columns.put(role, cell++, Units.scale(role, name.unit()) > 0 ? name.unit() : "");
                }
            } else {
                break;
            }
        }
        return columns.kind() == null ? null : new VectorHeader(columns, statesOrder);
    }

    /** Whether it says no more than that the quaternion follows the position, as in TUM and EuRoC alike. */
    public boolean leavesUsualOrderOpen() {
        return !statesOrder
                && columns.cell(Role.X) == 1
                && columns.cell(Role.QX) == 4
                && columns.unit(Role.X).isEmpty();
    }

    private static List<Role> components(Role start, boolean scalarFirst) {
        return switch (start) {
            case QX -> scalarFirst ? WXYZ : Role.QX.through(Role.QW);
            case WX -> Role.WX.through(Role.WZ);
            case AX -> Role.AX.through(Role.AZ);
            default -> Role.X.through(Role.Z);
        };
    }
}
