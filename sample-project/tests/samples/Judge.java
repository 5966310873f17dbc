import com.sun.source.util.JavacTask;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.List;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;

/** Reads paths, one a line. For each it prints the first error of javac's parser, or "ok". */
class Judge {
    public static void main(String[] arguments) throws Exception {
        var javac = ToolProvider.getSystemJavaCompiler();
        var files = javac.getStandardFileManager(null, null, StandardCharsets.UTF_8);
        var paths = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String path; (path = paths.readLine()) != null; ) {
            var found = new DiagnosticCollector<JavaFileObject>();
            var sources = files.getJavaFileObjects(path);
            ((JavacTask) javac.getTask(null, files, found, List.of("-proc:none"), null, sources)).parse();
            var errors = found.getDiagnostics().stream().filter(it -> it.getKind() == Diagnostic.Kind.ERROR);
            System.out.println(errors.map(it -> it.getLineNumber() + ": " + it.getCode()).findFirst().orElse("ok"));
        }
    }
}
