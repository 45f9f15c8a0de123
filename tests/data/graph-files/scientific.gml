Creator "a triangle with the weights 300, 2 and 1"
Version 1
graph
[
  directed 0
  node [ id 7 name "oak" age NaN x -25e-4 y 4E+2 ]
  node [ id 8 name "elm" age -Inf x 0.5 y 1 ]
  node [ id 9 name "ash" age 12 x 3 y -1 ]
  edge [ source 7 target 8 weight 3e+02 ]
  edge [ source 8 target 9 weight 2 ]
  edge [ source 7 target 9 weight 10e-1 ]
]
