package org.sgal.cli.console;

import java.util.StringJoiner;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.TypeConversionException;

/** Reads an enum constant as flags spell it, and lists the choices when there is none of that name. */
public final class Choice<T> implements ITypeConverter<T> {
    private final Class<T> type;

    public Choice(Class<T> type) {
        this.type = type;
    }

    /** Applies to every option and parameter of the command whose type is an enum or a list of one. */
    public static CommandLine register(CommandLine command) {
        for (ArgSpec argument : command.getCommandSpec().args()) {
            for (Class<?> type : argument.auxiliaryTypes()) {
                if (type.isEnum()) register(command, type);
            }
        }
        return command;
    }

    private static <T> void register(CommandLine command, Class<T> type) {
        command.registerConverter(type, new Choice<>(type));
    }

    @Override
    public T convert(String text) {
        var choices = new StringJoiner(", ");
        for (T constant : type.getEnumConstants()) {
            String spelling = Text.spelling((Enum<?>) constant);
            if (spelling.equalsIgnoreCase(text.replace('_', '-'))) {
                return constant;
            }
            choices.add(spelling);
        }
        throw new TypeConversionException("'" + text + "' is not one of " + choices);
    }
}
