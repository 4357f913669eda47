package org.sgal.recordings.internal.container;

import gnu.trove.list.array.TLongArrayList;
import java.io.EOFException;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.sgal.recordings.internal.bytes.DamageException;
import org.sgal.recordings.internal.bytes.FileBytes;
import org.sgal.recordings.internal.bytes.RecordingLimits;

/**
 * The rows of a truncated SQLite file, found page by page. SQLite itself reaches them through a tree whose
 * upper pages are written late, so it may find none at all in half a file.
 */
final class SqlitePages {
    private static final int HEADER_BYTES = 100;
    private static final int PAGE_SIZE_AT = 16;
    private static final int RESERVED_BYTES_AT = 20;
    private static final int CHANGE_COUNTER_AT = 24;
    private static final int PAGE_COUNT_AT = 28;
    private static final int FREE_PAGES_AT = 36;
    private static final int PAGE_COUNT_VALID_FOR_AT = 92;
    private static final int SMALLEST_PAGE = 512;
    private static final int TABLE_LEAF = 13;
    private static final int CELL_COUNT_AT = 3;
    private static final int CELL_POINTERS_AT = 8;

    /** The sizes of the serial types below that of a blob. Types 8 and 9 are the integers 0 and 1. */
    private static final int[] FIXED_SIZES = {0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0};

    private static final int FLOAT = 7;
    private static final int ZERO = 8;

    private final FileBytes file;
    private final long size;
    private final ByteBuffer header;
    private final int pageSize;
    private final int usable;

    /** @param size the bytes of the file that can be trusted */
    SqlitePages(FileBytes file, long size) throws IOException {
        if (size < HEADER_BYTES) throw new DamageException("the file is cut short within its header");
        this.file = file;
        this.size = size;
        header = bytes(0, HEADER_BYTES);
        int stated = Short.toUnsignedInt(header.getShort(PAGE_SIZE_AT));
        pageSize = stated == 1 ? 1 << Short.SIZE : Math.max(stated, SMALLEST_PAGE);
        usable = pageSize - Byte.toUnsignedInt(header.get(RESERVED_BYTES_AT));
    }

    boolean isTruncated() {
        boolean counted = header.getInt(CHANGE_COUNTER_AT) == header.getInt(PAGE_COUNT_VALID_FOR_AT);
        return size % pageSize != 0 || (counted && Integer.toUnsignedLong(header.getInt(PAGE_COUNT_AT)) > count());
    }

    /** Free pages may still hold the rows that were deleted from them. */
    boolean hasFreePages() {
        return header.getInt(FREE_PAGES_AT) != 0;
    }

    /** The number of complete pages. They are numbered from 1. */
    long count() {
        return size / pageSize;
    }

    /** The rows of any table that start on a page. */
    List<Row> rows(long number) throws IOException {
        ByteBuffer page = page(number);
        List<Row> rows = new ArrayList<>();
        if (page.get(0) != TABLE_LEAF) return rows;
        try {
            for (int k = 0; k < Short.toUnsignedInt(page.getShort(CELL_COUNT_AT)); k++) {
                int cell = Short.toUnsignedInt(page.getShort(CELL_POINTERS_AT + k * Short.BYTES));
                rows.add(new Row(page.slice(cell, usable - cell)));
            }
        } catch (IndexOutOfBoundsException | BufferUnderflowException e) {
            throw new DamageException("a row does not fit its page");
        }
        return rows;
    }

    private ByteBuffer page(long number) throws IOException {
        if (number < 1) throw new DamageException("a row ends before its stated size");
        if (number > count()) throw new EOFException();
        return bytes((number - 1) * pageSize, usable);
    }

    private ByteBuffer bytes(long start, int length) throws IOException {
        return file.range(start, start + length).take(length).order(ByteOrder.BIG_ENDIAN);
    }

    private static long varint(ByteBuffer in) {
        long value = 0;
        for (int k = 0; k < Long.BYTES; k++) {
            byte next = in.get();
            value = (value << 7) | (next & 0x7f);
            if (next >= 0) return value;
        }
        return (value << Byte.SIZE) | Byte.toUnsignedInt(in.get());
    }

    private static long sizeOf(long type) {
        return type >= 0 && type < FIXED_SIZES.length ? FIXED_SIZES[(int) type] : (type - FIXED_SIZES.length) >>> 1;
    }

    /** Reading a column throws an {@link EOFException} if it continues beyond the truncation. */
    final class Row {
        final long id;
        private final TLongArrayList types = new TLongArrayList();
        private final TLongArrayList starts = new TLongArrayList();
        private final ByteBuffer onPage;
        private final long firstOverflowPage;

        private Row(ByteBuffer cell) throws DamageException {
            long size = varint(cell);
            id = varint(cell);
            int local = bytesOnPage(RecordingLimits.require(size, Integer.MAX_VALUE, "a row's size"));
            onPage = cell.slice(cell.position(), local);
            firstOverflowPage = local < size ? Integer.toUnsignedLong(cell.getInt(cell.position() + local)) : 0;
            ByteBuffer columns = onPage.duplicate();
            long typesEnd = varint(columns);
            long start = typesEnd;
            while (columns.position() < typesEnd && start >= 0 && start <= size) {
                long type = varint(columns);
                types.add(type);
                starts.add(start);
                start += sizeOf(type);
            }
            if (start != size) throw new DamageException("a row's columns do not add up to its size");
        }

        /** The rule of SQLite's file format for a table's leaf. */
        private int bytesOnPage(int size) {
            int most = usable - 35;
            int least = (usable - 12) * 32 / 255 - 23;
            if (size <= most) return size;
            int fillingOverflowPages = least + (size - least) % (usable - Integer.BYTES);
            return fillingOverflowPages <= most ? fillingOverflowPages : least;
        }

        boolean isInteger(int column) {
            return column < types.size()
                    && types.get(column) > 0
                    && types.get(column) <= ZERO + 1
                    && types.get(column) != FLOAT;
        }

        boolean isBlob(int column) {
            return column < types.size() && types.get(column) >= FIXED_SIZES.length && types.get(column) % 2 == 0;
        }

        long size(int column) {
            return sizeOf(types.get(column));
        }

        long integer(int column) throws IOException {
            if (types.get(column) >= ZERO) return types.get(column) - ZERO;
            ByteBuffer bytes = content(column);
            long value = bytes.get();
            while (bytes.hasRemaining()) value = (value << Byte.SIZE) | Byte.toUnsignedInt(bytes.get());
            return value;
        }

        ByteBuffer content(int column) throws IOException {
            int start = (int) starts.get(column);
            int length = (int) size(column);
            if (start + length <= onPage.limit()) return onPage.slice(start, length);
            int end = RecordingLimits.require(start + length, RecordingLimits.MESSAGE_BYTES + pageSize, "a row's size");
            ByteBuffer whole = ByteBuffer.allocate(end).put(onPage.duplicate());
            for (long next = firstOverflowPage; whole.hasRemaining(); ) {
                ByteBuffer page = page(next);
                next = Integer.toUnsignedLong(page.getInt());
                whole.put(page.slice(Integer.BYTES, Math.min(page.remaining(), whole.remaining())));
            }
            return whole.slice(start, length);
        }
    }
}
