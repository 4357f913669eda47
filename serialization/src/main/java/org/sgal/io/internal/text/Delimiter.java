package org.sgal.io.internal.text;

/** What separates the cells of a row. */
public enum Delimiter {
    /** Any run of spaces and tabs. A cell cannot be empty. */
    BLANKS(' '),
    TAB('\t'),
    SEMICOLON(';'),
    COMMA(','),
    /** A comma with a blank behind it, which leaves bare commas free to be decimal marks. */
    COMMA_AND_BLANK(','),
    BAR('|');

    final byte symbol;

    Delimiter(char symbol) {
        this.symbol = (byte) symbol;
    }
}
