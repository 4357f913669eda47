package org.sgal.io.internal.log.columns;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A header with one name for each whole vector, such as OpenVINS's {@code timestamp(s) q p v bg ba}.
 *
 * @param statesOrder whether the quaternion's name says where w is, as {@code q_wxyz} does; if not, it is last
 */
public record VectorHeader(Columns columns, boolean statesOrder) {
    private static final List<ColumnType> WXYZ = List.of(ColumnType.QW, ColumnType.QX, ColumnType.QY, ColumnType.QZ);

    /** Reads names up to the first of unknown width. Null unless they make a whole pose or IMU sample. */
    public static @Nullable VectorHeader of(Header header) {
        Columns columns = new Columns();
        boolean statesOrder = false;
        int cell = 0;
        for (ColumnName name : header.names()) {
            ColumnType start = name.vectorStart();
            if (name.type() == ColumnType.TIME && columns.cell(ColumnType.TIME) < 0) {
                columns.put(ColumnType.TIME, cell++, name.unit());
            } else if (name.text().equals("_")) {
                cell++;
            } else if (name.isOtherVector()) {
                cell += 3;
            } else if (start != null && columns.cell(start) < 0) {
                String text = name.text().toLowerCase(Locale.ROOT).replaceAll("[^wxyz]", "");
                statesOrder |= start == ColumnType.QX && (text.contains("wxyz") || text.contains("xyzw"));
                for (ColumnType type : components(start, text.contains("wxyz"))) {
                    columns.put(type, cell++, Units.scale(type, name.unit()) > 0 ? name.unit() : "");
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
                && columns.cell(ColumnType.X) == 1
                && columns.cell(ColumnType.QX) == 4
                && columns.unit(ColumnType.X).isEmpty();
    }

    private static List<ColumnType> components(ColumnType start, boolean scalarFirst) {
        return switch (start) {
            case QX -> scalarFirst ? WXYZ : ColumnType.QX.through(ColumnType.QW);
            case WX -> ColumnType.WX.through(ColumnType.WZ);
            case AX -> ColumnType.AX.through(ColumnType.AZ);
            default -> ColumnType.X.through(ColumnType.Z);
        };
    }
}
