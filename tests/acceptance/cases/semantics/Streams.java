package demo;
//= class files only

import android.app.Activity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The stages of a stream run within its last call, unless the stream gets away first. */
public class Streams extends Activity {
  private final List<String> names = new ArrayList<>();
  private StringBuilder log;
  private Iterator<Integer> pending;
  private Stream<String> saved;

  @Override protected void onStart() {
    log = new StringBuilder();
    names.stream()
        .filter(name -> log.length() > 0) //? refuted
        .sorted(Comparator.comparing((String name) -> log.length()).reversed()) //? refuted
        .collect(Collectors.groupingBy(name -> log.length())); //? refuted
    pending = names.stream().map(name -> log.length()).iterator(); //? alarm(onStart,apply)
    Stream<String> shared = names.stream().filter(name -> log.length() > 0); //? alarm(onStart,test)
    saved = shared;
    shared.count();
    log = null;
  }

  @Override protected void onResume() {
    log = new StringBuilder();
    names.stream().peek(name -> log = null).filter(name -> log.length() > 0).count(); //? replayed(onResume)
  }
}
