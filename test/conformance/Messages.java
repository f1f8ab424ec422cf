import java.io.*;
import java.text.MessageFormat;
import java.util.*;

/** Formats each line of a file, which holds a locale, a pattern and a value, separated by tabs. */
public class Messages {
  public static void main(String[] arguments) throws IOException {
    PrintStream out = new PrintStream(System.out, true, "UTF-8");
    for (String line : java.nio.file.Files.readAllLines(java.nio.file.Path.of(arguments[0]))) {
      String[] fields = line.split("\t");
      Object value = fields[2].startsWith("@") ? new Date(Long.parseLong(fields[2].substring(1))) : Double.valueOf(fields[2]);
      out.println(new MessageFormat(fields[1], Locale.forLanguageTag(fields[0])).format(new Object[] {value, "text"}));
    }
  }
}
