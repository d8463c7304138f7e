verbose: 1
greet:
  style: formal
part:
  until: on Monday
