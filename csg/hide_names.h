/* Written by tools/private_names.py, which says why. Do not edit. */
/* clang-format off */
#pragma push_macro("ABOUT_ORIGIN")
#undef ABOUT_ORIGIN
#define ABOUT_ORIGIN csg_private_ABOUT_ORIGIN
#pragma push_macro("ALL_JOINED")
#undef ALL_JOINED
#define ALL_JOINED csg_private_ALL_JOINED
#pragma push_macro("ALL_LARGE_AND_CONSTANT")
#undef ALL_LARGE_AND_CONSTANT
#define ALL_LARGE_AND_CONSTANT csg_private_ALL_LARGE_AND_CONSTANT
#pragma push_macro("ALL_TURNED")
#undef ALL_TURNED
#define ALL_TURNED csg_private_ALL_TURNED
#pragma push_macro("ALONG_COLUMN")
#undef ALONG_COLUMN
#define ALONG_COLUMN csg_private_ALONG_COLUMN
#pragma push_macro("ALWAYS_QUEUED_HEAP")
#undef ALWAYS_QUEUED_HEAP
#define ALWAYS_QUEUED_HEAP csg_private_ALWAYS_QUEUED_HEAP
#pragma push_macro("APPLY")
#undef APPLY
#pragma push_macro("AROUND_CIRCLE")
#undef AROUND_CIRCLE
#define AROUND_CIRCLE csg_private_AROUND_CIRCLE
#pragma push_macro("BAND")
#undef BAND
#pragma push_macro("BATCH")
#undef BATCH
#pragma push_macro("BATCH_CELLS")
#undef BATCH_CELLS
#define BATCH_CELLS csg_private_BATCH_CELLS
#pragma push_macro("BETWEEN_MARGINS")
#undef BETWEEN_MARGINS
#define BETWEEN_MARGINS csg_private_BETWEEN_MARGINS
#pragma push_macro("BLOCK_BOTTOM")
#undef BLOCK_BOTTOM
#pragma push_macro("BLOCK_LEFT")
#undef BLOCK_LEFT
#pragma push_macro("BLOCK_REACH")
#undef BLOCK_REACH
#define BLOCK_REACH csg_private_BLOCK_REACH
#pragma push_macro("BLOCK_RIGHT")
#undef BLOCK_RIGHT
#pragma push_macro("BLOCK_SIDE")
#undef BLOCK_SIDE
#define BLOCK_SIDE csg_private_BLOCK_SIDE
#pragma push_macro("BLOCK_TOP")
#undef BLOCK_TOP
#pragma push_macro("BLOCK_VERTICES")
#undef BLOCK_VERTICES
#pragma push_macro("BUILT_IN_BITS")
#undef BUILT_IN_BITS
#define BUILT_IN_BITS csg_private_BUILT_IN_BITS
#pragma push_macro("BUSY_CHIPS")
#undef BUSY_CHIPS
#define BUSY_CHIPS csg_private_BUSY_CHIPS
#pragma push_macro("BUSY_ENDS")
#undef BUSY_ENDS
#define BUSY_ENDS csg_private_BUSY_ENDS
#pragma push_macro("BUSY_ROUTES")
#undef BUSY_ROUTES
#define BUSY_ROUTES csg_private_BUSY_ROUTES
#pragma push_macro("BY_BLOCKS")
#undef BY_BLOCKS
#define BY_BLOCKS csg_private_BY_BLOCKS
#pragma push_macro("CELL_BEHIND")
#undef CELL_BEHIND
#define CELL_BEHIND csg_private_CELL_BEHIND
#pragma push_macro("CELL_BESIDE")
#undef CELL_BESIDE
#define CELL_BESIDE csg_private_CELL_BESIDE
#pragma push_macro("CELL_OPPOSITE")
#undef CELL_OPPOSITE
#define CELL_OPPOSITE csg_private_CELL_OPPOSITE
#pragma push_macro("COARSE_SHARE")
#undef COARSE_SHARE
#pragma push_macro("COIN_BITS")
#undef COIN_BITS
#define COIN_BITS csg_private_COIN_BITS
#pragma push_macro("CORNER_PAIRS")
#undef CORNER_PAIRS
#define CORNER_PAIRS csg_private_CORNER_PAIRS
#pragma push_macro("CUBIC_SCALES")
#undef CUBIC_SCALES
#define CUBIC_SCALES csg_private_CUBIC_SCALES
#pragma push_macro("CURRENT")
#undef CURRENT
#define CURRENT csg_private_CURRENT
#pragma push_macro("CloseHandle")
#undef CloseHandle
#define CloseHandle csg_private_CloseHandle
#pragma push_macro("DEFINE_BUILT_IN")
#undef DEFINE_BUILT_IN
#pragma push_macro("DROPS_A_BATCH")
#undef DROPS_A_BATCH
#define DROPS_A_BATCH csg_private_DROPS_A_BATCH
#pragma push_macro("EMPTY")
#undef EMPTY
#define EMPTY csg_private_EMPTY
#pragma push_macro("ENDLESS_PROOF")
#undef ENDLESS_PROOF
#define ENDLESS_PROOF csg_private_ENDLESS_PROOF
#pragma push_macro("EVEN_RANKS")
#undef EVEN_RANKS
#define EVEN_RANKS csg_private_EVEN_RANKS
#pragma push_macro("EXIT_CHANGED")
#undef EXIT_CHANGED
#define EXIT_CHANGED csg_private_EXIT_CHANGED
#pragma push_macro("EXIT_LEADS_OUT")
#undef EXIT_LEADS_OUT
#define EXIT_LEADS_OUT csg_private_EXIT_LEADS_OUT
#pragma push_macro("FEW_CHANGES")
#undef FEW_CHANGES
#define FEW_CHANGES csg_private_FEW_CHANGES
#pragma push_macro("FEW_INNER_VERTICES")
#undef FEW_INNER_VERTICES
#define FEW_INNER_VERTICES csg_private_FEW_INNER_VERTICES
#pragma push_macro("FIRST_PROGRESS")
#undef FIRST_PROGRESS
#pragma push_macro("FIRST_SHORTCUT")
#undef FIRST_SHORTCUT
#define FIRST_SHORTCUT csg_private_FIRST_SHORTCUT
#pragma push_macro("FIRST_SMOOTH")
#undef FIRST_SMOOTH
#define FIRST_SMOOTH csg_private_FIRST_SMOOTH
#pragma push_macro("FIRST_UNIT_BIT")
#undef FIRST_UNIT_BIT
#define FIRST_UNIT_BIT csg_private_FIRST_UNIT_BIT
#pragma push_macro("FLY_PAIRS")
#undef FLY_PAIRS
#define FLY_PAIRS csg_private_FLY_PAIRS
#pragma push_macro("FLY_PARTICLES")
#undef FLY_PARTICLES
#define FLY_PARTICLES csg_private_FLY_PARTICLES
#pragma push_macro("FORECAST_SHORTFALL")
#undef FORECAST_SHORTFALL
#pragma push_macro("FREE")
#undef FREE
#define FREE csg_private_FREE
#pragma push_macro("FULLNESS")
#undef FULLNESS
#define FULLNESS csg_private_FULLNESS
#pragma push_macro("FULL_ENOUGH")
#undef FULL_ENOUGH
#pragma push_macro("GCC")
#undef GCC
#pragma push_macro("GENTLE_SWEEP")
#undef GENTLE_SWEEP
#pragma push_macro("GROUNDED")
#undef GROUNDED
#define GROUNDED csg_private_GROUNDED
#pragma push_macro("GUESS_CHANGE")
#undef GUESS_CHANGE
#pragma push_macro("GUESS_RESIDUAL")
#undef GUESS_RESIDUAL
#pragma push_macro("HAS_BUSY")
#undef HAS_BUSY
#define HAS_BUSY csg_private_HAS_BUSY
#pragma push_macro("HAS_IDLE")
#undef HAS_IDLE
#define HAS_IDLE csg_private_HAS_IDLE
#pragma push_macro("HAS_MOVED")
#undef HAS_MOVED
#define HAS_MOVED csg_private_HAS_MOVED
#pragma push_macro("HEAP_DEVIATIONS")
#undef HEAP_DEVIATIONS
#define HEAP_DEVIATIONS csg_private_HEAP_DEVIATIONS
#pragma push_macro("HIGHER_EDGE")
#undef HIGHER_EDGE
#define HIGHER_EDGE csg_private_HIGHER_EDGE
#pragma push_macro("IDLE_BACKWARDS")
#undef IDLE_BACKWARDS
#define IDLE_BACKWARDS csg_private_IDLE_BACKWARDS
#pragma push_macro("IDLE_ENDS")
#undef IDLE_ENDS
#define IDLE_ENDS csg_private_IDLE_ENDS
#pragma push_macro("IDLE_FORWARDS")
#undef IDLE_FORWARDS
#define IDLE_FORWARDS csg_private_IDLE_FORWARDS
#pragma push_macro("IDLE_TIME")
#undef IDLE_TIME
#pragma push_macro("INTO_ENGINE")
#undef INTO_ENGINE
#define INTO_ENGINE csg_private_INTO_ENGINE
#pragma push_macro("IN_EARLIER_COLUMNS")
#undef IN_EARLIER_COLUMNS
#define IN_EARLIER_COLUMNS csg_private_IN_EARLIER_COLUMNS
#pragma push_macro("IN_EARLIER_ROWS")
#undef IN_EARLIER_ROWS
#define IN_EARLIER_ROWS csg_private_IN_EARLIER_ROWS
#pragma push_macro("JUMPING")
#undef JUMPING
#define JUMPING csg_private_JUMPING
#pragma push_macro("KINDS")
#undef KINDS
#define KINDS csg_private_KINDS
#pragma push_macro("LARGEST_JUMP_OFFSET")
#undef LARGEST_JUMP_OFFSET
#define LARGEST_JUMP_OFFSET csg_private_LARGEST_JUMP_OFFSET
#pragma push_macro("LARGEST_KEPT_NETWORK")
#undef LARGEST_KEPT_NETWORK
#define LARGEST_KEPT_NETWORK csg_private_LARGEST_KEPT_NETWORK
#pragma push_macro("LARGEST_SINGLE_GUESS")
#undef LARGEST_SINGLE_GUESS
#pragma push_macro("LASTING_ERROR")
#undef LASTING_ERROR
#pragma push_macro("LATER_BITS")
#undef LATER_BITS
#pragma push_macro("LATTICE_DENSITY")
#undef LATTICE_DENSITY
#pragma push_macro("LEAK")
#undef LEAK
#define LEAK csg_private_LEAK
#pragma push_macro("LEAST_COARSE_HEAP")
#undef LEAST_COARSE_HEAP
#define LEAST_COARSE_HEAP csg_private_LEAST_COARSE_HEAP
#pragma push_macro("LEAST_DIFFERENCE")
#undef LEAST_DIFFERENCE
#define LEAST_DIFFERENCE csg_private_LEAST_DIFFERENCE
#pragma push_macro("LEAST_NOISE")
#undef LEAST_NOISE
#pragma push_macro("LEAST_REPORTS")
#undef LEAST_REPORTS
#pragma push_macro("LEAST_TIPPING")
#undef LEAST_TIPPING
#pragma push_macro("LINKS")
#undef LINKS
#define LINKS csg_private_LINKS
#pragma push_macro("LIST_BUILT_IN")
#undef LIST_BUILT_IN
#pragma push_macro("LONGEST_RUN")
#undef LONGEST_RUN
#define LONGEST_RUN csg_private_LONGEST_RUN
#pragma push_macro("LOOPS")
#undef LOOPS
#pragma push_macro("LOWEST_EDGE")
#undef LOWEST_EDGE
#define LOWEST_EDGE csg_private_LOWEST_EDGE
#pragma push_macro("LOWEST_TELLING_LEVEL")
#undef LOWEST_TELLING_LEVEL
#define LOWEST_TELLING_LEVEL csg_private_LOWEST_TELLING_LEVEL
#pragma push_macro("MAX_HELPERS")
#undef MAX_HELPERS
#define MAX_HELPERS csg_private_MAX_HELPERS
#pragma push_macro("MEASURED_CELLS")
#undef MEASURED_CELLS
#define MEASURED_CELLS csg_private_MEASURED_CELLS
#pragma push_macro("MEASURED_SHORTFALL")
#undef MEASURED_SHORTFALL
#pragma push_macro("MIDDLE")
#undef MIDDLE
#pragma push_macro("MISFIT_RARITY")
#undef MISFIT_RARITY
#define MISFIT_RARITY csg_private_MISFIT_RARITY
#pragma push_macro("MIXED")
#undef MIXED
#define MIXED csg_private_MIXED
#pragma push_macro("MOST_CELLS_IN_LANES")
#undef MOST_CELLS_IN_LANES
#define MOST_CELLS_IN_LANES csg_private_MOST_CELLS_IN_LANES
#pragma push_macro("MOST_FLAW_VARIANCE")
#undef MOST_FLAW_VARIANCE
#pragma push_macro("MOST_FORESTS")
#undef MOST_FORESTS
#define MOST_FORESTS csg_private_MOST_FORESTS
#pragma push_macro("MOST_GRADIENT_STEPS")
#undef MOST_GRADIENT_STEPS
#define MOST_GRADIENT_STEPS csg_private_MOST_GRADIENT_STEPS
#pragma push_macro("MOST_LONE_HEAPS")
#undef MOST_LONE_HEAPS
#define MOST_LONE_HEAPS csg_private_MOST_LONE_HEAPS
#pragma push_macro("MOST_MESH_WIRES")
#undef MOST_MESH_WIRES
#define MOST_MESH_WIRES csg_private_MOST_MESH_WIRES
#pragma push_macro("MOST_MOVES")
#undef MOST_MOVES
#define MOST_MOVES csg_private_MOST_MOVES
#pragma push_macro("MOST_NOISE")
#undef MOST_NOISE
#pragma push_macro("MOST_NOISE_SPREAD")
#undef MOST_NOISE_SPREAD
#pragma push_macro("MOST_PART_VARIANCE")
#undef MOST_PART_VARIANCE
#define MOST_PART_VARIANCE csg_private_MOST_PART_VARIANCE
#pragma push_macro("MOST_REFINEMENTS")
#undef MOST_REFINEMENTS
#define MOST_REFINEMENTS csg_private_MOST_REFINEMENTS
#pragma push_macro("MOST_ROOTS")
#undef MOST_ROOTS
#define MOST_ROOTS csg_private_MOST_ROOTS
#pragma push_macro("MOST_TURNS")
#undef MOST_TURNS
#define MOST_TURNS csg_private_MOST_TURNS
#pragma push_macro("MOST_TWOS")
#undef MOST_TWOS
#define MOST_TWOS csg_private_MOST_TWOS
#pragma push_macro("MOVE")
#undef MOVE
#define MOVE csg_private_MOVE
#pragma push_macro("NODES")
#undef NODES
#define NODES csg_private_NODES
#pragma push_macro("NOTHING_ELSE")
#undef NOTHING_ELSE
#define NOTHING_ELSE csg_private_NOTHING_ELSE
#pragma push_macro("NO_CELL_YET")
#undef NO_CELL_YET
#define NO_CELL_YET csg_private_NO_CELL_YET
#pragma push_macro("NO_CHIPS")
#undef NO_CHIPS
#define NO_CHIPS csg_private_NO_CHIPS
#pragma push_macro("NUMBER_BYTES")
#undef NUMBER_BYTES
#define NUMBER_BYTES csg_private_NUMBER_BYTES
#pragma push_macro("OBSTACLE_QUANTITIES")
#undef OBSTACLE_QUANTITIES
#define OBSTACLE_QUANTITIES csg_private_OBSTACLE_QUANTITIES
#pragma push_macro("OCCUPIED")
#undef OCCUPIED
#define OCCUPIED csg_private_OCCUPIED
#pragma push_macro("ODDS_BITS")
#undef ODDS_BITS
#define ODDS_BITS csg_private_ODDS_BITS
#pragma push_macro("OFF_BORDER")
#undef OFF_BORDER
#pragma push_macro("ON_BORDER")
#undef ON_BORDER
#pragma push_macro("OUTSIDE_NODE")
#undef OUTSIDE_NODE
#define OUTSIDE_NODE csg_private_OUTSIDE_NODE
#pragma push_macro("OUT_OF_ENGINE")
#undef OUT_OF_ENGINE
#define OUT_OF_ENGINE csg_private_OUT_OF_ENGINE
#pragma push_macro("OVERCORRECTION")
#undef OVERCORRECTION
#pragma push_macro("PARTIAL_RESULTS")
#undef PARTIAL_RESULTS
#define PARTIAL_RESULTS csg_private_PARTIAL_RESULTS
#pragma push_macro("PARTS_OF_CELL")
#undef PARTS_OF_CELL
#define PARTS_OF_CELL csg_private_PARTS_OF_CELL
#pragma push_macro("PATIENCE_GROWTH")
#undef PATIENCE_GROWTH
#define PATIENCE_GROWTH csg_private_PATIENCE_GROWTH
#pragma push_macro("PLACES_A_BATCH")
#undef PLACES_A_BATCH
#define PLACES_A_BATCH csg_private_PLACES_A_BATCH
#pragma push_macro("PLANAR_SCALES")
#undef PLANAR_SCALES
#define PLANAR_SCALES csg_private_PLANAR_SCALES
#pragma push_macro("PLANE_TILE_BITS")
#undef PLANE_TILE_BITS
#define PLANE_TILE_BITS csg_private_PLANE_TILE_BITS
#pragma push_macro("POLL_INTERVAL")
#undef POLL_INTERVAL
#define POLL_INTERVAL csg_private_POLL_INTERVAL
#pragma push_macro("PROGRESS_OF_TOP_VISITS")
#undef PROGRESS_OF_TOP_VISITS
#pragma push_macro("PROGRESS_OF_WAVES")
#undef PROGRESS_OF_WAVES
#pragma push_macro("PUSH_CHIPS")
#undef PUSH_CHIPS
#define PUSH_CHIPS csg_private_PUSH_CHIPS
#pragma push_macro("QUEUE_TURNS")
#undef QUEUE_TURNS
#define QUEUE_TURNS csg_private_QUEUE_TURNS
#pragma push_macro("RECURRENT_PILE")
#undef RECURRENT_PILE
#define RECURRENT_PILE csg_private_RECURRENT_PILE
#pragma push_macro("REPORTING_LEVEL")
#undef REPORTING_LEVEL
#define REPORTING_LEVEL csg_private_REPORTING_LEVEL
#pragma push_macro("REST")
#undef REST
#define REST csg_private_REST
#pragma push_macro("ROTOR_SETTINGS")
#undef ROTOR_SETTINGS
#define ROTOR_SETTINGS csg_private_ROTOR_SETTINGS
#pragma push_macro("ROUGH_PATIENCE")
#undef ROUGH_PATIENCE
#pragma push_macro("ROUGH_RESIDUAL")
#undef ROUGH_RESIDUAL
#pragma push_macro("ROUGH_SOLVES")
#undef ROUGH_SOLVES
#define ROUGH_SOLVES csg_private_ROUGH_SOLVES
#pragma push_macro("ROUTES")
#undef ROUTES
#define ROUTES csg_private_ROUTES
#pragma push_macro("ROWS")
#undef ROWS
#define ROWS csg_private_ROWS
#pragma push_macro("SAMPLED_DEPTH")
#undef SAMPLED_DEPTH
#define SAMPLED_DEPTH csg_private_SAMPLED_DEPTH
#pragma push_macro("SAMPLED_TILES")
#undef SAMPLED_TILES
#define SAMPLED_TILES csg_private_SAMPLED_TILES
#pragma push_macro("SANDPILE_QUANTITIES")
#undef SANDPILE_QUANTITIES
#define SANDPILE_QUANTITIES csg_private_SANDPILE_QUANTITIES
#pragma push_macro("SCALED_POTENTIAL")
#undef SCALED_POTENTIAL
#define SCALED_POTENTIAL csg_private_SCALED_POTENTIAL
#pragma push_macro("SEEN")
#undef SEEN
#define SEEN csg_private_SEEN
#pragma push_macro("SEND_OIL_WATER")
#undef SEND_OIL_WATER
#define SEND_OIL_WATER csg_private_SEND_OIL_WATER
#pragma push_macro("SEND_QUOTA")
#undef SEND_QUOTA
#define SEND_QUOTA csg_private_SEND_QUOTA
#pragma push_macro("SEND_TWO")
#undef SEND_TWO
#define SEND_TWO csg_private_SEND_TWO
#pragma push_macro("SHORTEST_JUMP_PERIOD")
#undef SHORTEST_JUMP_PERIOD
#define SHORTEST_JUMP_PERIOD csg_private_SHORTEST_JUMP_PERIOD
#pragma push_macro("SHORTEST_SHARED_RUN")
#undef SHORTEST_SHARED_RUN
#define SHORTEST_SHARED_RUN csg_private_SHORTEST_SHARED_RUN
#pragma push_macro("SHRINKAGE_FOR_TWO_CYCLES")
#undef SHRINKAGE_FOR_TWO_CYCLES
#pragma push_macro("SIGNIFICANCE")
#undef SIGNIFICANCE
#pragma push_macro("SMALLEST_ESTIMATED_LATTICE")
#undef SMALLEST_ESTIMATED_LATTICE
#define SMALLEST_ESTIMATED_LATTICE csg_private_SMALLEST_ESTIMATED_LATTICE
#pragma push_macro("SMALLEST_FOLDED")
#undef SMALLEST_FOLDED
#define SMALLEST_FOLDED csg_private_SMALLEST_FOLDED
#pragma push_macro("SMALLEST_FORECAST")
#undef SMALLEST_FORECAST
#define SMALLEST_FORECAST csg_private_SMALLEST_FORECAST
#pragma push_macro("SMALLEST_FORECAST_LATTICE")
#undef SMALLEST_FORECAST_LATTICE
#define SMALLEST_FORECAST_LATTICE csg_private_SMALLEST_FORECAST_LATTICE
#pragma push_macro("SMALLEST_PATTERN")
#undef SMALLEST_PATTERN
#define SMALLEST_PATTERN csg_private_SMALLEST_PATTERN
#pragma push_macro("SMALLEST_ROOT")
#undef SMALLEST_ROOT
#define SMALLEST_ROOT csg_private_SMALLEST_ROOT
#pragma push_macro("SMALLEST_SHARED")
#undef SMALLEST_SHARED
#define SMALLEST_SHARED csg_private_SMALLEST_SHARED
#pragma push_macro("SMALLEST_TILED_DOMAIN")
#undef SMALLEST_TILED_DOMAIN
#define SMALLEST_TILED_DOMAIN csg_private_SMALLEST_TILED_DOMAIN
#pragma push_macro("SMOOTH")
#undef SMOOTH
#define SMOOTH csg_private_SMOOTH
#pragma push_macro("SOLID_TILE_BITS")
#undef SOLID_TILE_BITS
#define SOLID_TILE_BITS csg_private_SOLID_TILE_BITS
#pragma push_macro("SOME_OTHER_CELL")
#undef SOME_OTHER_CELL
#define SOME_OTHER_CELL csg_private_SOME_OTHER_CELL
#pragma push_macro("SPREADING_ERROR")
#undef SPREADING_ERROR
#pragma push_macro("SPREADING_SOLVES")
#undef SPREADING_SOLVES
#define SPREADING_SOLVES csg_private_SPREADING_SOLVES
#pragma push_macro("STABLE_PILE")
#undef STABLE_PILE
#define STABLE_PILE csg_private_STABLE_PILE
#pragma push_macro("STEPPING")
#undef STEPPING
#define STEPPING csg_private_STEPPING
#pragma push_macro("STEPS_A_REPORT")
#undef STEPS_A_REPORT
#pragma push_macro("STEPS_A_VISIT")
#undef STEPS_A_VISIT
#define STEPS_A_VISIT csg_private_STEPS_A_VISIT
#pragma push_macro("STEPS_PER_BATCH")
#undef STEPS_PER_BATCH
#define STEPS_PER_BATCH csg_private_STEPS_PER_BATCH
#pragma push_macro("STEP_BITS")
#undef STEP_BITS
#define STEP_BITS csg_private_STEP_BITS
#pragma push_macro("STOP")
#undef STOP
#define STOP csg_private_STOP
#pragma push_macro("STOPPING")
#undef STOPPING
#define STOPPING csg_private_STOPPING
#pragma push_macro("STRONG_SWEEP")
#undef STRONG_SWEEP
#pragma push_macro("SUNK")
#undef SUNK
#pragma push_macro("TAKEN")
#undef TAKEN
#define TAKEN csg_private_TAKEN
#pragma push_macro("TAKE_RESIDUAL")
#undef TAKE_RESIDUAL
#define TAKE_RESIDUAL csg_private_TAKE_RESIDUAL
#pragma push_macro("TERNARY_1")
#undef TERNARY_1
#pragma push_macro("TERNARY_2")
#undef TERNARY_2
#pragma push_macro("TERNARY_3")
#undef TERNARY_3
#pragma push_macro("TERNARY_4")
#undef TERNARY_4
#pragma push_macro("TERNARY_6")
#undef TERNARY_6
#pragma push_macro("TOLERATED_EXCESS")
#undef TOLERATED_EXCESS
#pragma push_macro("TOLERATED_HEAPS")
#undef TOLERATED_HEAPS
#pragma push_macro("TOO_MANY_TURNS")
#undef TOO_MANY_TURNS
#define TOO_MANY_TURNS csg_private_TOO_MANY_TURNS
#pragma push_macro("TRIGGERS")
#undef TRIGGERS
#define TRIGGERS csg_private_TRIGGERS
#pragma push_macro("TRY_ONCE")
#undef TRY_ONCE
#define TRY_ONCE csg_private_TRY_ONCE
#pragma push_macro("TRY_UNTIL_A_CHANGE")
#undef TRY_UNTIL_A_CHANGE
#define TRY_UNTIL_A_CHANGE csg_private_TRY_UNTIL_A_CHANGE
#pragma push_macro("TURNS_AHEAD")
#undef TURNS_AHEAD
#pragma push_macro("TURNS_A_VERTEX_PER_ESTIMATE")
#undef TURNS_A_VERTEX_PER_ESTIMATE
#define TURNS_A_VERTEX_PER_ESTIMATE csg_private_TURNS_A_VERTEX_PER_ESTIMATE
#pragma push_macro("TURNS_PER_BATCH")
#undef TURNS_PER_BATCH
#define TURNS_PER_BATCH csg_private_TURNS_PER_BATCH
#pragma push_macro("TURN_BITS")
#undef TURN_BITS
#define TURN_BITS csg_private_TURN_BITS
#pragma push_macro("TWO_AT_EACH_CORNER")
#undef TWO_AT_EACH_CORNER
#define TWO_AT_EACH_CORNER csg_private_TWO_AT_EACH_CORNER
#pragma push_macro("TYPICAL_DENSITY")
#undef TYPICAL_DENSITY
#pragma push_macro("UNROLL")
#undef UNROLL
#pragma push_macro("UNSEEN")
#undef UNSEEN
#define UNSEEN csg_private_UNSEEN
#pragma push_macro("UNSET")
#undef UNSET
#define UNSET csg_private_UNSET
#pragma push_macro("UPSIDE_DOWN")
#undef UPSIDE_DOWN
#define UPSIDE_DOWN csg_private_UPSIDE_DOWN
#pragma push_macro("USUAL_DEGREE")
#undef USUAL_DEGREE
#define USUAL_DEGREE csg_private_USUAL_DEGREE
#pragma push_macro("USUAL_PATIENCE")
#undef USUAL_PATIENCE
#pragma push_macro("USUAL_SOLVES")
#undef USUAL_SOLVES
#define USUAL_SOLVES csg_private_USUAL_SOLVES
#pragma push_macro("VACANT")
#undef VACANT
#define VACANT csg_private_VACANT
#pragma push_macro("VALUE_BYTES")
#undef VALUE_BYTES
#define VALUE_BYTES csg_private_VALUE_BYTES
#pragma push_macro("VERTICES_A_SINK")
#undef VERTICES_A_SINK
#define VERTICES_A_SINK csg_private_VERTICES_A_SINK
#pragma push_macro("VISITED")
#undef VISITED
#define VISITED csg_private_VISITED
#pragma push_macro("WAITING")
#undef WAITING
#define WAITING csg_private_WAITING
#pragma push_macro("WAVES_ANNIHILATE_FROM")
#undef WAVES_ANNIHILATE_FROM
#define WAVES_ANNIHILATE_FROM csg_private_WAVES_ANNIHILATE_FROM
#pragma push_macro("WAVES_POP_FROM")
#undef WAVES_POP_FROM
#define WAVES_POP_FROM csg_private_WAVES_POP_FROM
#pragma push_macro("WHOLE_TURN")
#undef WHOLE_TURN
#define WHOLE_TURN csg_private_WHOLE_TURN
#pragma push_macro("WIDTH")
#undef WIDTH
#pragma push_macro("WILSON_STEPS_A_CYCLE")
#undef WILSON_STEPS_A_CYCLE
#define WILSON_STEPS_A_CYCLE csg_private_WILSON_STEPS_A_CYCLE
#pragma push_macro("WORK_OF_VISIT")
#undef WORK_OF_VISIT
#pragma push_macro("WRAPPING")
#undef WRAPPING
#define WRAPPING csg_private_WRAPPING
#pragma push_macro("WaitForSingleObject")
#undef WaitForSingleObject
#define WaitForSingleObject csg_private_WaitForSingleObject
#pragma push_macro("accuracy_for")
#undef accuracy_for
#define accuracy_for csg_private_accuracy_for
#pragma push_macro("add_chips_to")
#undef add_chips_to
#define add_chips_to csg_private_add_chips_to
#pragma push_macro("add_conductance")
#undef add_conductance
#define add_conductance csg_private_add_conductance
#pragma push_macro("add_drift")
#undef add_drift
#define add_drift csg_private_add_drift
#pragma push_macro("add_extras")
#undef add_extras
#define add_extras csg_private_add_extras
#pragma push_macro("add_junction")
#undef add_junction
#define add_junction csg_private_add_junction
#pragma push_macro("add_leaf_table")
#undef add_leaf_table
#define add_leaf_table csg_private_add_leaf_table
#pragma push_macro("add_numbers")
#undef add_numbers
#define add_numbers csg_private_add_numbers
#pragma push_macro("add_skeleton_triangle")
#undef add_skeleton_triangle
#define add_skeleton_triangle csg_private_add_skeleton_triangle
#pragma push_macro("add_to_totals")
#undef add_to_totals
#define add_to_totals csg_private_add_to_totals
#pragma push_macro("add_top_edge")
#undef add_top_edge
#define add_top_edge csg_private_add_top_edge
#pragma push_macro("add_whole_turns")
#undef add_whole_turns
#define add_whole_turns csg_private_add_whole_turns
#pragma push_macro("address_of_place")
#undef address_of_place
#define address_of_place csg_private_address_of_place
#pragma push_macro("aggregate")
#undef aggregate
#define aggregate csg_private_aggregate
#pragma push_macro("allocate_mark_counts")
#undef allocate_mark_counts
#define allocate_mark_counts csg_private_allocate_mark_counts
#pragma push_macro("allocate_root_work")
#undef allocate_root_work
#define allocate_root_work csg_private_allocate_root_work
#pragma push_macro("allocate_tiers")
#undef allocate_tiers
#define allocate_tiers csg_private_allocate_tiers
#pragma push_macro("allocate_values")
#undef allocate_values
#define allocate_values csg_private_allocate_values
#pragma push_macro("allow_jumps")
#undef allow_jumps
#define allow_jumps csg_private_allow_jumps
#pragma push_macro("anchor_domain")
#undef anchor_domain
#define anchor_domain csg_private_anchor_domain
#pragma push_macro("annihilate_guess")
#undef annihilate_guess
#define annihilate_guess csg_private_annihilate_guess
#pragma push_macro("annihilate_in_rounds")
#undef annihilate_in_rounds
#define annihilate_in_rounds csg_private_annihilate_in_rounds
#pragma push_macro("annihilation")
#undef annihilation
#define annihilation csg_private_annihilation
#pragma push_macro("answer_of_unit")
#undef answer_of_unit
#define answer_of_unit csg_private_answer_of_unit
#pragma push_macro("apply_cell")
#undef apply_cell
#define apply_cell csg_private_apply_cell
#pragma push_macro("apply_flows")
#undef apply_flows
#define apply_flows csg_private_apply_flows
#pragma push_macro("apply_leaf")
#undef apply_leaf
#define apply_leaf csg_private_apply_leaf
#pragma push_macro("apply_part")
#undef apply_part
#define apply_part csg_private_apply_part
#pragma push_macro("are_same_numbers")
#undef are_same_numbers
#define are_same_numbers csg_private_are_same_numbers
#pragma push_macro("arm_length")
#undef arm_length
#define arm_length csg_private_arm_length
#pragma push_macro("arrays_in")
#undef arrays_in
#define arrays_in csg_private_arrays_in
#pragma push_macro("ascend_cell")
#undef ascend_cell
#define ascend_cell csg_private_ascend_cell
#pragma push_macro("ascend_open")
#undef ascend_open
#define ascend_open csg_private_ascend_open
#pragma push_macro("ask_cell")
#undef ask_cell
#define ask_cell csg_private_ask_cell
#pragma push_macro("assign_stencil")
#undef assign_stencil
#define assign_stencil csg_private_assign_stencil
#pragma push_macro("attach")
#undef attach
#define attach csg_private_attach
#pragma push_macro("axis_kind")
#undef axis_kind
#define axis_kind csg_private_axis_kind
#pragma push_macro("backlog_length")
#undef backlog_length
#define backlog_length csg_private_backlog_length
#pragma push_macro("becomes_wire")
#undef becomes_wire
#define becomes_wire csg_private_becomes_wire
#pragma push_macro("begin_avalanche")
#undef begin_avalanche
#define begin_avalanche csg_private_begin_avalanche
#pragma push_macro("begin_single_wave")
#undef begin_single_wave
#define begin_single_wave csg_private_begin_single_wave
#pragma push_macro("begin_solver")
#undef begin_solver
#define begin_solver csg_private_begin_solver
#pragma push_macro("block_address")
#undef block_address
#define block_address csg_private_block_address
#pragma push_macro("block_sides")
#undef block_sides
#define block_sides csg_private_block_sides
#pragma push_macro("blueprint_of")
#undef blueprint_of
#define blueprint_of csg_private_blueprint_of
#pragma push_macro("blueprint_with")
#undef blueprint_with
#define blueprint_with csg_private_blueprint_with
#pragma push_macro("build_aliases")
#undef build_aliases
#define build_aliases csg_private_build_aliases
#pragma push_macro("build_coarser")
#undef build_coarser
#define build_coarser csg_private_build_coarser
#pragma push_macro("build_finest")
#undef build_finest
#define build_finest csg_private_build_finest
#pragma push_macro("built_in_blueprint")
#undef built_in_blueprint
#define built_in_blueprint csg_private_built_in_blueprint
#pragma push_macro("burn_onwards")
#undef burn_onwards
#define burn_onwards csg_private_burn_onwards
#pragma push_macro("carpet_place")
#undef carpet_place
#define carpet_place csg_private_carpet_place
#pragma push_macro("carpet_walk")
#undef carpet_walk
#define carpet_walk csg_private_carpet_walk
#pragma push_macro("carry_down")
#undef carry_down
#define carry_down csg_private_carry_down
#pragma push_macro("carry_up")
#undef carry_up
#define carry_up csg_private_carry_up
#pragma push_macro("cell_count")
#undef cell_count
#define cell_count csg_private_cell_count
#pragma push_macro("cell_side")
#undef cell_side
#define cell_side csg_private_cell_side
#pragma push_macro("cell_summary")
#undef cell_summary
#define cell_summary csg_private_cell_summary
#pragma push_macro("cell_total")
#undef cell_total
#define cell_total csg_private_cell_total
#pragma push_macro("cells_in")
#undef cells_in
#define cells_in csg_private_cells_in
#pragma push_macro("change_shortcuts")
#undef change_shortcuts
#define change_shortcuts csg_private_change_shortcuts
#pragma push_macro("change_way")
#undef change_way
#define change_way csg_private_change_way
#pragma push_macro("charge_places")
#undef charge_places
#define charge_places csg_private_charge_places
#pragma push_macro("check_particles")
#undef check_particles
#define check_particles csg_private_check_particles
#pragma push_macro("check_pile")
#undef check_pile
#define check_pile csg_private_check_pile
#pragma push_macro("check_step")
#undef check_step
#define check_step csg_private_check_step
#pragma push_macro("child_in_wave")
#undef child_in_wave
#define child_in_wave csg_private_child_in_wave
#pragma push_macro("chips_a_flight")
#undef chips_a_flight
#define chips_a_flight csg_private_chips_a_flight
#pragma push_macro("chips_from")
#undef chips_from
#define chips_from csg_private_chips_from
#pragma push_macro("chips_got_general")
#undef chips_got_general
#define chips_got_general csg_private_chips_got_general
#pragma push_macro("chips_got_unrolled")
#undef chips_got_unrolled
#define chips_got_unrolled csg_private_chips_got_unrolled
#pragma push_macro("chips_into_first")
#undef chips_into_first
#define chips_into_first csg_private_chips_into_first
#pragma push_macro("chips_out_at")
#undef chips_out_at
#define chips_out_at csg_private_chips_out_at
#pragma push_macro("chips_passed_on")
#undef chips_passed_on
#define chips_passed_on csg_private_chips_passed_on
#pragma push_macro("chips_reaching")
#undef chips_reaching
#define chips_reaching csg_private_chips_reaching
#pragma push_macro("chips_sent")
#undef chips_sent
#define chips_sent csg_private_chips_sent
#pragma push_macro("choose_core_root")
#undef choose_core_root
#define choose_core_root csg_private_choose_core_root
#pragma push_macro("choose_kernels")
#undef choose_kernels
#define choose_kernels csg_private_choose_kernels
#pragma push_macro("choose_neighbour")
#undef choose_neighbour
#define choose_neighbour csg_private_choose_neighbour
#pragma push_macro("choose_parents")
#undef choose_parents
#define choose_parents csg_private_choose_parents
#pragma push_macro("choose_root_level")
#undef choose_root_level
#define choose_root_level csg_private_choose_root_level
#pragma push_macro("choose_two_neighbours")
#undef choose_two_neighbours
#define choose_two_neighbours csg_private_choose_two_neighbours
#pragma push_macro("choose_waves")
#undef choose_waves
#define choose_waves csg_private_choose_waves
#pragma push_macro("chooses_sleep")
#undef chooses_sleep
#define chooses_sleep csg_private_chooses_sleep
#pragma push_macro("clamp_to_turn")
#undef clamp_to_turn
#define clamp_to_turn csg_private_clamp_to_turn
#pragma push_macro("class_transfer")
#undef class_transfer
#define class_transfer csg_private_class_transfer
#pragma push_macro("clear_vertex")
#undef clear_vertex
#define clear_vertex csg_private_clear_vertex
#pragma push_macro("close_group")
#undef close_group
#define close_group csg_private_close_group
#pragma push_macro("close_map")
#undef close_map
#define close_map csg_private_close_map
#pragma push_macro("close_notes")
#undef close_notes
#define close_notes csg_private_close_notes
#pragma push_macro("close_problem")
#undef close_problem
#define close_problem csg_private_close_problem
#pragma push_macro("coarse_axis")
#undef coarse_axis
#define coarse_axis csg_private_coarse_axis
#pragma push_macro("coarse_excess")
#undef coarse_excess
#define coarse_excess csg_private_coarse_excess
#pragma push_macro("coarse_position")
#undef coarse_position
#define coarse_position csg_private_coarse_position
#pragma push_macro("coarsen_block_sinks")
#undef coarsen_block_sinks
#define coarsen_block_sinks csg_private_coarsen_block_sinks
#pragma push_macro("coarsen_cell")
#undef coarsen_cell
#define coarsen_cell csg_private_coarsen_cell
#pragma push_macro("coarsen_cell_loads")
#undef coarsen_cell_loads
#define coarsen_cell_loads csg_private_coarsen_cell_loads
#pragma push_macro("coarsen_cell_sinks")
#undef coarsen_cell_sinks
#define coarsen_cell_sinks csg_private_coarsen_cell_sinks
#pragma push_macro("coarsen_corner_sinks")
#undef coarsen_corner_sinks
#define coarsen_corner_sinks csg_private_coarsen_corner_sinks
#pragma push_macro("coarsen_look")
#undef coarsen_look
#define coarsen_look csg_private_coarsen_look
#pragma push_macro("coarsen_lowest_cell")
#undef coarsen_lowest_cell
#define coarsen_lowest_cell csg_private_coarsen_lowest_cell
#pragma push_macro("compare_cells")
#undef compare_cells
#define compare_cells csg_private_compare_cells
#pragma push_macro("comparison")
#undef comparison
#define comparison csg_private_comparison
#pragma push_macro("copy_cluster")
#undef copy_cluster
#define copy_cluster csg_private_copy_cluster
#pragma push_macro("copy_sinks")
#undef copy_sinks
#define copy_sinks csg_private_copy_sinks
#pragma push_macro("core_graph")
#undef core_graph
#define core_graph csg_private_core_graph
#pragma push_macro("corner_news")
#undef corner_news
#define corner_news csg_private_corner_news
#pragma push_macro("corner_weight")
#undef corner_weight
#define corner_weight csg_private_corner_weight
#pragma push_macro("correct_by_waves")
#undef correct_by_waves
#define correct_by_waves csg_private_correct_by_waves
#pragma push_macro("correct_domain")
#undef correct_domain
#define correct_domain csg_private_correct_domain
#pragma push_macro("correct_tiles")
#undef correct_tiles
#define correct_tiles csg_private_correct_tiles
#pragma push_macro("count_cell")
#undef count_cell
#define count_cell csg_private_count_cell
#pragma push_macro("count_chips_general")
#undef count_chips_general
#define count_chips_general csg_private_count_chips_general
#pragma push_macro("count_chips_unrolled")
#undef count_chips_unrolled
#define count_chips_unrolled csg_private_count_chips_unrolled
#pragma push_macro("count_ends")
#undef count_ends
#define count_ends csg_private_count_ends
#pragma push_macro("count_givers")
#undef count_givers
#define count_givers csg_private_count_givers
#pragma push_macro("count_marks")
#undef count_marks
#define count_marks csg_private_count_marks
#pragma push_macro("count_places")
#undef count_places
#define count_places csg_private_count_places
#pragma push_macro("count_places_of_wave")
#undef count_places_of_wave
#define count_places_of_wave csg_private_count_places_of_wave
#pragma push_macro("count_top_edges")
#undef count_top_edges
#define count_top_edges csg_private_count_top_edges
#pragma push_macro("count_toppling")
#undef count_toppling
#define count_toppling csg_private_count_toppling
#pragma push_macro("count_unstable")
#undef count_unstable
#define count_unstable csg_private_count_unstable
#pragma push_macro("cut_across")
#undef cut_across
#define cut_across csg_private_cut_across
#pragma push_macro("cut_into_tiles")
#undef cut_into_tiles
#define cut_into_tiles csg_private_cut_into_tiles
#pragma push_macro("cut_torus_open")
#undef cut_torus_open
#define cut_torus_open csg_private_cut_torus_open
#pragma push_macro("deal_into_shells")
#undef deal_into_shells
#define deal_into_shells csg_private_deal_into_shells
#pragma push_macro("degree_in")
#undef degree_in
#define degree_in csg_private_degree_in
#pragma push_macro("degree_with_leaks")
#undef degree_with_leaks
#define degree_with_leaks csg_private_degree_with_leaks
#pragma push_macro("density_of")
#undef density_of
#define density_of csg_private_density_of
#pragma push_macro("density_so_far")
#undef density_so_far
#define density_so_far csg_private_density_so_far
#pragma push_macro("descend_cell")
#undef descend_cell
#define descend_cell csg_private_descend_cell
#pragma push_macro("descend_open")
#undef descend_open
#define descend_open csg_private_descend_open
#pragma push_macro("describe_network")
#undef describe_network
#define describe_network csg_private_describe_network
#pragma push_macro("describe_shape")
#undef describe_shape
#define describe_shape csg_private_describe_shape
#pragma push_macro("describe_stall")
#undef describe_stall
#define describe_stall csg_private_describe_stall
#pragma push_macro("dither_at")
#undef dither_at
#define dither_at csg_private_dither_at
#pragma push_macro("divisible_on_fractal")
#undef divisible_on_fractal
#define divisible_on_fractal csg_private_divisible_on_fractal
#pragma push_macro("divisible_on_gasket")
#undef divisible_on_gasket
#define divisible_on_gasket csg_private_divisible_on_gasket
#pragma push_macro("divisible_on_lattice")
#undef divisible_on_lattice
#define divisible_on_lattice csg_private_divisible_on_lattice
#pragma push_macro("domain_counts")
#undef domain_counts
#define domain_counts csg_private_domain_counts
#pragma push_macro("domain_pile")
#undef domain_pile
#define domain_pile csg_private_domain_pile
#pragma push_macro("domain_search")
#undef domain_search
#define domain_search csg_private_domain_search
#pragma push_macro("domain_totals")
#undef domain_totals
#define domain_totals csg_private_domain_totals
#pragma push_macro("dot_product")
#undef dot_product
#define dot_product csg_private_dot_product
#pragma push_macro("drain_pool")
#undef drain_pool
#define drain_pool csg_private_drain_pool
#pragma push_macro("drain_queue")
#undef drain_queue
#define drain_queue csg_private_drain_queue
#pragma push_macro("draw_core_tree")
#undef draw_core_tree
#define draw_core_tree csg_private_draw_core_tree
#pragma push_macro("draw_gasket_forest")
#undef draw_gasket_forest
#define draw_gasket_forest csg_private_draw_gasket_forest
#pragma push_macro("draw_on_circuit")
#undef draw_on_circuit
#define draw_on_circuit csg_private_draw_on_circuit
#pragma push_macro("draw_real")
#undef draw_real
#define draw_real csg_private_draw_real
#pragma push_macro("draw_wilson_exit")
#undef draw_wilson_exit
#define draw_wilson_exit csg_private_draw_wilson_exit
#pragma push_macro("drop_with")
#undef drop_with
#define drop_with csg_private_drop_with
#pragma push_macro("early_end")
#undef early_end
#define early_end csg_private_early_end
#pragma push_macro("edge_flows")
#undef edge_flows
#define edge_flows csg_private_edge_flows
#pragma push_macro("edge_lister")
#undef edge_lister
#define edge_lister csg_private_edge_lister
#pragma push_macro("edge_pool")
#undef edge_pool
#define edge_pool csg_private_edge_pool
#pragma push_macro("edge_way")
#undef edge_way
#define edge_way csg_private_edge_way
#pragma push_macro("effect_of_corners")
#undef effect_of_corners
#define effect_of_corners csg_private_effect_of_corners
#pragma push_macro("effect_of_entering")
#undef effect_of_entering
#define effect_of_entering csg_private_effect_of_entering
#pragma push_macro("effect_of_midpoint")
#undef effect_of_midpoint
#define effect_of_midpoint csg_private_effect_of_midpoint
#pragma push_macro("effect_of_wave")
#undef effect_of_wave
#define effect_of_wave csg_private_effect_of_wave
#pragma push_macro("eliminate")
#undef eliminate
#define eliminate csg_private_eliminate
#pragma push_macro("eliminator")
#undef eliminator
#define eliminator csg_private_eliminator
#pragma push_macro("ember")
#undef ember
#define ember csg_private_ember
#pragma push_macro("empty_leaf")
#undef empty_leaf
#define empty_leaf csg_private_empty_leaf
#pragma push_macro("enlarge_stencils")
#undef enlarge_stencils
#define enlarge_stencils csg_private_enlarge_stencils
#pragma push_macro("enqueue_if")
#undef enqueue_if
#define enqueue_if csg_private_enqueue_if
#pragma push_macro("estimate_by_divisible")
#undef estimate_by_divisible
#define estimate_by_divisible csg_private_estimate_by_divisible
#pragma push_macro("estimate_from")
#undef estimate_from
#define estimate_from csg_private_estimate_from
#pragma push_macro("estimate_with")
#undef estimate_with
#define estimate_with csg_private_estimate_with
#pragma push_macro("even_rank")
#undef even_rank
#define even_rank csg_private_even_rank
#pragma push_macro("exit_problem")
#undef exit_problem
#define exit_problem csg_private_exit_problem
#pragma push_macro("extension")
#undef extension
#define extension csg_private_extension
#pragma push_macro("fetch_ahead")
#undef fetch_ahead
#define fetch_ahead csg_private_fetch_ahead
#pragma push_macro("file_forest")
#undef file_forest
#define file_forest csg_private_file_forest
#pragma push_macro("fill_block")
#undef fill_block
#define fill_block csg_private_fill_block
#pragma push_macro("fill_cell")
#undef fill_cell
#define fill_cell csg_private_fill_cell
#pragma push_macro("fill_cell_general")
#undef fill_cell_general
#define fill_cell_general csg_private_fill_cell_general
#pragma push_macro("fill_cell_unrolled")
#undef fill_cell_unrolled
#define fill_cell_unrolled csg_private_fill_cell_unrolled
#pragma push_macro("fill_contents")
#undef fill_contents
#define fill_contents csg_private_fill_contents
#pragma push_macro("fill_exit_law")
#undef fill_exit_law
#define fill_exit_law csg_private_fill_exit_law
#pragma push_macro("fill_joints")
#undef fill_joints
#define fill_joints csg_private_fill_joints
#pragma push_macro("fill_midpoints")
#undef fill_midpoints
#define fill_midpoints csg_private_fill_midpoints
#pragma push_macro("fill_network")
#undef fill_network
#define fill_network csg_private_fill_network
#pragma push_macro("fill_own_part")
#undef fill_own_part
#define fill_own_part csg_private_fill_own_part
#pragma push_macro("fill_part")
#undef fill_part
#define fill_part csg_private_fill_part
#pragma push_macro("fill_potentials")
#undef fill_potentials
#define fill_potentials csg_private_fill_potentials
#pragma push_macro("fill_site")
#undef fill_site
#define fill_site csg_private_fill_site
#pragma push_macro("fill_stretch")
#undef fill_stretch
#define fill_stretch csg_private_fill_stretch
#pragma push_macro("fill_tables_general")
#undef fill_tables_general
#define fill_tables_general csg_private_fill_tables_general
#pragma push_macro("fill_tables_unrolled")
#undef fill_tables_unrolled
#define fill_tables_unrolled csg_private_fill_tables_unrolled
#pragma push_macro("fill_turn_table")
#undef fill_turn_table
#define fill_turn_table csg_private_fill_turn_table
#pragma push_macro("fill_vector_general")
#undef fill_vector_general
#define fill_vector_general csg_private_fill_vector_general
#pragma push_macro("fill_vector_unrolled")
#undef fill_vector_unrolled
#define fill_vector_unrolled csg_private_fill_vector_unrolled
#pragma push_macro("fill_words_general")
#undef fill_words_general
#define fill_words_general csg_private_fill_words_general
#pragma push_macro("fill_words_unrolled")
#undef fill_words_unrolled
#define fill_words_unrolled csg_private_fill_words_unrolled
#pragma push_macro("fills_cell")
#undef fills_cell
#define fills_cell csg_private_fills_cell
#pragma push_macro("find_child_tables")
#undef find_child_tables
#define find_child_tables csg_private_find_child_tables
#pragma push_macro("find_core_blocks")
#undef find_core_blocks
#define find_core_blocks csg_private_find_core_blocks
#pragma push_macro("find_currents")
#undef find_currents
#define find_currents csg_private_find_currents
#pragma push_macro("find_flags_general")
#undef find_flags_general
#define find_flags_general csg_private_find_flags_general
#pragma push_macro("find_flags_unrolled")
#undef find_flags_unrolled
#define find_flags_unrolled csg_private_find_flags_unrolled
#pragma push_macro("find_flows")
#undef find_flows
#define find_flows csg_private_find_flows
#pragma push_macro("find_gains_general")
#undef find_gains_general
#define find_gains_general csg_private_find_gains_general
#pragma push_macro("find_gains_unrolled")
#undef find_gains_unrolled
#define find_gains_unrolled csg_private_find_gains_unrolled
#pragma push_macro("find_loads")
#undef find_loads
#define find_loads csg_private_find_loads
#pragma push_macro("find_means")
#undef find_means
#define find_means csg_private_find_means
#pragma push_macro("find_pools")
#undef find_pools
#define find_pools csg_private_find_pools
#pragma push_macro("find_problem_symmetries")
#undef find_problem_symmetries
#define find_problem_symmetries csg_private_find_problem_symmetries
#pragma push_macro("find_recurrent")
#undef find_recurrent
#define find_recurrent csg_private_find_recurrent
#pragma push_macro("find_recurrent_with")
#undef find_recurrent_with
#define find_recurrent_with csg_private_find_recurrent_with
#pragma push_macro("find_runs")
#undef find_runs
#define find_runs csg_private_find_runs
#pragma push_macro("find_slot")
#undef find_slot
#define find_slot csg_private_find_slot
#pragma push_macro("find_spokes")
#undef find_spokes
#define find_spokes csg_private_find_spokes
#pragma push_macro("find_square_wave")
#undef find_square_wave
#define find_square_wave csg_private_find_square_wave
#pragma push_macro("find_stencils")
#undef find_stencils
#define find_stencils csg_private_find_stencils
#pragma push_macro("find_surpluses")
#undef find_surpluses
#define find_surpluses csg_private_find_surpluses
#pragma push_macro("find_surroundings")
#undef find_surroundings
#define find_surroundings csg_private_find_surroundings
#pragma push_macro("find_unlike")
#undef find_unlike
#define find_unlike csg_private_find_unlike
#pragma push_macro("finish_forecast")
#undef finish_forecast
#define finish_forecast csg_private_finish_forecast
#pragma push_macro("finish_solver")
#undef finish_solver
#define finish_solver csg_private_finish_solver
#pragma push_macro("fire")
#undef fire
#define fire csg_private_fire
#pragma push_macro("fire_node_general")
#undef fire_node_general
#define fire_node_general csg_private_fire_node_general
#pragma push_macro("fire_node_unrolled")
#undef fire_node_unrolled
#define fire_node_unrolled csg_private_fire_node_unrolled
#pragma push_macro("firings_of")
#undef firings_of
#define firings_of csg_private_firings_of
#pragma push_macro("first_child_of")
#undef first_child_of
#define first_child_of csg_private_first_child_of
#pragma push_macro("first_law_of_level")
#undef first_law_of_level
#define first_law_of_level csg_private_first_law_of_level
#pragma push_macro("first_sink_on_line")
#undef first_sink_on_line
#define first_sink_on_line csg_private_first_sink_on_line
#pragma push_macro("flips_of")
#undef flips_of
#define flips_of csg_private_flips_of
#pragma push_macro("flow_along_edges")
#undef flow_along_edges
#define flow_along_edges csg_private_flow_along_edges
#pragma push_macro("fly_pairs")
#undef fly_pairs
#define fly_pairs csg_private_fly_pairs
#pragma push_macro("fly_particles")
#undef fly_particles
#define fly_particles csg_private_fly_particles
#pragma push_macro("follow_forecast")
#undef follow_forecast
#define follow_forecast csg_private_follow_forecast
#pragma push_macro("follow_single_wave")
#undef follow_single_wave
#define follow_single_wave csg_private_follow_single_wave
#pragma push_macro("forecast_and_solve")
#undef forecast_and_solve
#define forecast_and_solve csg_private_forecast_and_solve
#pragma push_macro("forecast_from")
#undef forecast_from
#define forecast_from csg_private_forecast_from
#pragma push_macro("forget_reached")
#undef forget_reached
#define forget_reached csg_private_forget_reached
#pragma push_macro("forget_tables")
#undef forget_tables
#define forget_tables csg_private_forget_tables
#pragma push_macro("four_corner_kernel")
#undef four_corner_kernel
#define four_corner_kernel csg_private_four_corner_kernel
#pragma push_macro("four_corner_kernel_load")
#undef four_corner_kernel_load
#define four_corner_kernel_load csg_private_four_corner_kernel_load
#pragma push_macro("four_corner_kernel_pass")
#undef four_corner_kernel_pass
#define four_corner_kernel_pass csg_private_four_corner_kernel_pass
#pragma push_macro("four_corner_kernel_shuffles")
#undef four_corner_kernel_shuffles
#define four_corner_kernel_shuffles csg_private_four_corner_kernel_shuffles
#pragma push_macro("four_corner_kernel_start")
#undef four_corner_kernel_start
#define four_corner_kernel_start csg_private_four_corner_kernel_start
#pragma push_macro("four_corner_kernel_words")
#undef four_corner_kernel_words
#define four_corner_kernel_words csg_private_four_corner_kernel_words
#pragma push_macro("fractal_bottom_up")
#undef fractal_bottom_up
#define fractal_bottom_up csg_private_fractal_bottom_up
#pragma push_macro("fractal_poisson")
#undef fractal_poisson
#define fractal_poisson csg_private_fractal_poisson
#pragma push_macro("frame_box")
#undef frame_box
#define frame_box csg_private_frame_box
#pragma push_macro("fresh_flags")
#undef fresh_flags
#define fresh_flags csg_private_fresh_flags
#pragma push_macro("gasket_bottom_up")
#undef gasket_bottom_up
#define gasket_bottom_up csg_private_gasket_bottom_up
#pragma push_macro("gasket_of")
#undef gasket_of
#define gasket_of csg_private_gasket_of
#pragma push_macro("gasket_poisson")
#undef gasket_poisson
#define gasket_poisson csg_private_gasket_poisson
#pragma push_macro("gather_cell")
#undef gather_cell
#define gather_cell csg_private_gather_cell
#pragma push_macro("gather_in_cell")
#undef gather_in_cell
#define gather_in_cell csg_private_gather_in_cell
#pragma push_macro("gather_unit")
#undef gather_unit
#define gather_unit csg_private_gather_unit
#pragma push_macro("gatherer")
#undef gatherer
#define gatherer csg_private_gatherer
#pragma push_macro("get_chip")
#undef get_chip
#define get_chip csg_private_get_chip
#pragma push_macro("get_liquid")
#undef get_liquid
#define get_liquid csg_private_get_liquid
#pragma push_macro("get_particle")
#undef get_particle
#define get_particle csg_private_get_particle
#pragma push_macro("give_chips")
#undef give_chips
#define give_chips csg_private_give_chips
#pragma push_macro("give_to_corner")
#undef give_to_corner
#define give_to_corner csg_private_give_to_corner
#pragma push_macro("give_turns")
#undef give_turns
#define give_turns csg_private_give_turns
#pragma push_macro("give_up_chips")
#undef give_up_chips
#define give_up_chips csg_private_give_up_chips
#pragma push_macro("gradient_search")
#undef gradient_search
#define gradient_search csg_private_gradient_search
#pragma push_macro("graph_in")
#undef graph_in
#define graph_in csg_private_graph_in
#pragma push_macro("grow_on_line")
#undef grow_on_line
#define grow_on_line csg_private_grow_on_line
#pragma push_macro("guess_again")
#undef guess_again
#define guess_again csg_private_guess_again
#pragma push_macro("guess_from_coarser")
#undef guess_from_coarser
#define guess_from_coarser csg_private_guess_from_coarser
#pragma push_macro("guess_heights")
#undef guess_heights
#define guess_heights csg_private_guess_heights
#pragma push_macro("guess_pile")
#undef guess_pile
#define guess_pile csg_private_guess_pile
#pragma push_macro("guess_rotor_domain")
#undef guess_rotor_domain
#define guess_rotor_domain csg_private_guess_rotor_domain
#pragma push_macro("guess_spread_domain")
#undef guess_spread_domain
#define guess_spread_domain csg_private_guess_spread_domain
#pragma push_macro("guess_tile")
#undef guess_tile
#define guess_tile csg_private_guess_tile
#pragma push_macro("has_cycle")
#undef has_cycle
#define has_cycle csg_private_has_cycle
#pragma push_macro("has_mark")
#undef has_mark
#define has_mark csg_private_has_mark
#pragma push_macro("has_skeleton_parent")
#undef has_skeleton_parent
#define has_skeleton_parent csg_private_has_skeleton_parent
#pragma push_macro("has_sleepers")
#undef has_sleepers
#define has_sleepers csg_private_has_sleepers
#pragma push_macro("has_triangle")
#undef has_triangle
#define has_triangle csg_private_has_triangle
#pragma push_macro("has_waves_from")
#undef has_waves_from
#define has_waves_from csg_private_has_waves_from
#pragma push_macro("have_equal_values")
#undef have_equal_values
#define have_equal_values csg_private_have_equal_values
#pragma push_macro("height_sums")
#undef height_sums
#define height_sums csg_private_height_sums
#pragma push_macro("help_pool")
#undef help_pool
#define help_pool csg_private_help_pool
#pragma push_macro("hides_pattern")
#undef hides_pattern
#define hides_pattern csg_private_hides_pattern
#pragma push_macro("highest_density")
#undef highest_density
#define highest_density csg_private_highest_density
#pragma push_macro("highest_stable")
#undef highest_stable
#define highest_stable csg_private_highest_stable
#pragma push_macro("holds_unit_triangle")
#undef holds_unit_triangle
#define holds_unit_triangle csg_private_holds_unit_triangle
#pragma push_macro("identity_matrix")
#undef identity_matrix
#define identity_matrix csg_private_identity_matrix
#pragma push_macro("idla_on_fractal")
#undef idla_on_fractal
#define idla_on_fractal csg_private_idla_on_fractal
#pragma push_macro("idla_on_gasket")
#undef idla_on_gasket
#define idla_on_gasket csg_private_idla_on_gasket
#pragma push_macro("idle_outside_ball")
#undef idle_outside_ball
#define idle_outside_ball csg_private_idle_outside_ball
#pragma push_macro("idle_transfer")
#undef idle_transfer
#define idle_transfer csg_private_idle_transfer
#pragma push_macro("improve_rotor_potential")
#undef improve_rotor_potential
#define improve_rotor_potential csg_private_improve_rotor_potential
#pragma push_macro("in_each_lane")
#undef in_each_lane
#define in_each_lane csg_private_in_each_lane
#pragma push_macro("index_of")
#undef index_of
#define index_of csg_private_index_of
#pragma push_macro("index_range")
#undef index_range
#define index_range csg_private_index_range
#pragma push_macro("inflow_of")
#undef inflow_of
#define inflow_of csg_private_inflow_of
#pragma push_macro("inner_count")
#undef inner_count
#define inner_count csg_private_inner_count
#pragma push_macro("innermost_place")
#undef innermost_place
#define innermost_place csg_private_innermost_place
#pragma push_macro("into_engine")
#undef into_engine
#define into_engine csg_private_into_engine
#pragma push_macro("invert_row")
#undef invert_row
#define invert_row csg_private_invert_row
#pragma push_macro("is_at_rest")
#undef is_at_rest
#define is_at_rest csg_private_is_at_rest
#pragma push_macro("is_candidate")
#undef is_candidate
#define is_candidate csg_private_is_candidate
#pragma push_macro("is_far_from_stable")
#undef is_far_from_stable
#define is_far_from_stable csg_private_is_far_from_stable
#pragma push_macro("is_free_cell")
#undef is_free_cell
#define is_free_cell csg_private_is_free_cell
#pragma push_macro("is_in_carpet")
#undef is_in_carpet
#define is_in_carpet csg_private_is_in_carpet
#pragma push_macro("is_in_group")
#undef is_in_group
#define is_in_group csg_private_is_in_group
#pragma push_macro("is_joined_to_sink")
#undef is_joined_to_sink
#define is_joined_to_sink csg_private_is_joined_to_sink
#pragma push_macro("is_like_image")
#undef is_like_image
#define is_like_image csg_private_is_like_image
#pragma push_macro("is_mixed_cell")
#undef is_mixed_cell
#define is_mixed_cell csg_private_is_mixed_cell
#pragma push_macro("is_overfull")
#undef is_overfull
#define is_overfull csg_private_is_overfull
#pragma push_macro("is_sound_table")
#undef is_sound_table
#define is_sound_table csg_private_is_sound_table
#pragma push_macro("is_symmetry")
#undef is_symmetry
#define is_symmetry csg_private_is_symmetry
#pragma push_macro("is_unburnt")
#undef is_unburnt
#define is_unburnt csg_private_is_unburnt
#pragma push_macro("is_uniform")
#undef is_uniform
#define is_uniform csg_private_is_uniform
#pragma push_macro("is_worth_queueing")
#undef is_worth_queueing
#define is_worth_queueing csg_private_is_worth_queueing
#pragma push_macro("join_children")
#undef join_children
#define join_children csg_private_join_children
#pragma push_macro("join_corners_to_sinks")
#undef join_corners_to_sinks
#define join_corners_to_sinks csg_private_join_corners_to_sinks
#pragma push_macro("jump_scale")
#undef jump_scale
#define jump_scale csg_private_jump_scale
#pragma push_macro("keep_block")
#undef keep_block
#define keep_block csg_private_keep_block
#pragma push_macro("keep_first_child")
#undef keep_first_child
#define keep_first_child csg_private_keep_first_child
#pragma push_macro("keep_meeting_points")
#undef keep_meeting_points
#define keep_meeting_points csg_private_keep_meeting_points
#pragma push_macro("keep_network")
#undef keep_network
#define keep_network csg_private_keep_network
#pragma push_macro("kind_of_turn")
#undef kind_of_turn
#define kind_of_turn csg_private_kind_of_turn
#pragma push_macro("land")
#undef land
#define land csg_private_land
#pragma push_macro("lane_turns")
#undef lane_turns
#define lane_turns csg_private_lane_turns
#pragma push_macro("lane_waves")
#undef lane_waves
#define lane_waves csg_private_lane_waves
#pragma push_macro("larger_of")
#undef larger_of
#define larger_of csg_private_larger_of
#pragma push_macro("larger_size")
#undef larger_size
#define larger_size csg_private_larger_size
#pragma push_macro("lattice_bottom_up")
#undef lattice_bottom_up
#define lattice_bottom_up csg_private_lattice_bottom_up
#pragma push_macro("lattice_problem")
#undef lattice_problem
#define lattice_problem csg_private_lattice_problem
#pragma push_macro("lattice_walk")
#undef lattice_walk
#define lattice_walk csg_private_lattice_walk
#pragma push_macro("launch")
#undef launch
#define launch csg_private_launch
#pragma push_macro("lay_fire")
#undef lay_fire
#define lay_fire csg_private_lay_fire
#pragma push_macro("lay_out_box")
#undef lay_out_box
#define lay_out_box csg_private_lay_out_box
#pragma push_macro("lay_out_lattice")
#undef lay_out_lattice
#define lay_out_lattice csg_private_lay_out_lattice
#pragma push_macro("lay_out_window")
#undef lay_out_window
#define lay_out_window csg_private_lay_out_window
#pragma push_macro("lay_wires")
#undef lay_wires
#define lay_wires csg_private_lay_wires
#pragma push_macro("lazy_kernel")
#undef lazy_kernel
#define lazy_kernel csg_private_lazy_kernel
#pragma push_macro("lazy_load")
#undef lazy_load
#define lazy_load csg_private_lazy_load
#pragma push_macro("lazy_pass")
#undef lazy_pass
#define lazy_pass csg_private_lazy_pass
#pragma push_macro("lazy_start")
#undef lazy_start
#define lazy_start csg_private_lazy_start
#pragma push_macro("leap_with")
#undef leap_with
#define leap_with csg_private_leap_with
#pragma push_macro("leave_edge")
#undef leave_edge
#define leave_edge csg_private_leave_edge
#pragma push_macro("leaves_out_general")
#undef leaves_out_general
#define leaves_out_general csg_private_leaves_out_general
#pragma push_macro("leaves_out_unrolled")
#undef leaves_out_unrolled
#define leaves_out_unrolled csg_private_leaves_out_unrolled
#pragma push_macro("line_cluster")
#undef line_cluster
#define line_cluster csg_private_line_cluster
#pragma push_macro("line_of_solver")
#undef line_of_solver
#define line_of_solver csg_private_line_of_solver
#pragma push_macro("line_stretch")
#undef line_stretch
#define line_stretch csg_private_line_stretch
#pragma push_macro("link_blocks")
#undef link_blocks
#define link_blocks csg_private_link_blocks
#pragma push_macro("link_cell")
#undef link_cell
#define link_cell csg_private_link_cell
#pragma push_macro("link_fractal")
#undef link_fractal
#define link_fractal csg_private_link_fractal
#pragma push_macro("link_gasket")
#undef link_gasket
#define link_gasket csg_private_link_gasket
#pragma push_macro("link_lattice")
#undef link_lattice
#define link_lattice csg_private_link_lattice
#pragma push_macro("link_of")
#undef link_of
#define link_of csg_private_link_of
#pragma push_macro("link_unit")
#undef link_unit
#define link_unit csg_private_link_unit
#pragma push_macro("linker")
#undef linker
#define linker csg_private_linker
#pragma push_macro("list_block")
#undef list_block
#define list_block csg_private_list_block
#pragma push_macro("list_bottom_up")
#undef list_bottom_up
#define list_bottom_up csg_private_list_bottom_up
#pragma push_macro("list_box")
#undef list_box
#define list_box csg_private_list_box
#pragma push_macro("list_candidates")
#undef list_candidates
#define list_candidates csg_private_list_candidates
#pragma push_macro("list_carpet")
#undef list_carpet
#define list_carpet csg_private_list_carpet
#pragma push_macro("list_cell_edges")
#undef list_cell_edges
#define list_cell_edges csg_private_list_cell_edges
#pragma push_macro("list_core_edges")
#undef list_core_edges
#define list_core_edges csg_private_list_core_edges
#pragma push_macro("list_edges")
#undef list_edges
#define list_edges csg_private_list_edges
#pragma push_macro("list_exits")
#undef list_exits
#define list_exits csg_private_list_exits
#pragma push_macro("list_in")
#undef list_in
#define list_in csg_private_list_in
#pragma push_macro("list_line")
#undef list_line
#define list_line csg_private_list_line
#pragma push_macro("list_on_border")
#undef list_on_border
#define list_on_border csg_private_list_on_border
#pragma push_macro("list_receivers")
#undef list_receivers
#define list_receivers csg_private_list_receivers
#pragma push_macro("list_rings")
#undef list_rings
#define list_rings csg_private_list_rings
#pragma push_macro("list_runs")
#undef list_runs
#define list_runs csg_private_list_runs
#pragma push_macro("list_sink_edges")
#undef list_sink_edges
#define list_sink_edges csg_private_list_sink_edges
#pragma push_macro("list_tiers")
#undef list_tiers
#define list_tiers csg_private_list_tiers
#pragma push_macro("list_totals")
#undef list_totals
#define list_totals csg_private_list_totals
#pragma push_macro("load_and_settle")
#undef load_and_settle
#define load_and_settle csg_private_load_and_settle
#pragma push_macro("load_backlog")
#undef load_backlog
#define load_backlog csg_private_load_backlog
#pragma push_macro("load_batch_general")
#undef load_batch_general
#define load_batch_general csg_private_load_batch_general
#pragma push_macro("load_batch_unrolled")
#undef load_batch_unrolled
#define load_batch_unrolled csg_private_load_batch_unrolled
#pragma push_macro("load_edges")
#undef load_edges
#define load_edges csg_private_load_edges
#pragma push_macro("load_heights")
#undef load_heights
#define load_heights csg_private_load_heights
#pragma push_macro("load_open_place")
#undef load_open_place
#define load_open_place csg_private_load_open_place
#pragma push_macro("load_square_place")
#undef load_square_place
#define load_square_place csg_private_load_square_place
#pragma push_macro("load_transfer")
#undef load_transfer
#define load_transfer csg_private_load_transfer
#pragma push_macro("locate_site")
#undef locate_site
#define locate_site csg_private_locate_site
#pragma push_macro("longest_creep")
#undef longest_creep
#define longest_creep csg_private_longest_creep
#pragma push_macro("look_up_mass")
#undef look_up_mass
#define look_up_mass csg_private_look_up_mass
#pragma push_macro("look_up_rule")
#undef look_up_rule
#define look_up_rule csg_private_look_up_rule
#pragma push_macro("lowest_level_needed")
#undef lowest_level_needed
#define lowest_level_needed csg_private_lowest_level_needed
#pragma push_macro("make_forecast")
#undef make_forecast
#define make_forecast csg_private_make_forecast
#pragma push_macro("mark_counts")
#undef mark_counts
#define mark_counts csg_private_mark_counts
#pragma push_macro("mark_cut_off")
#undef mark_cut_off
#define mark_cut_off csg_private_mark_cut_off
#pragma push_macro("mark_outside")
#undef mark_outside
#define mark_outside csg_private_mark_outside
#pragma push_macro("mark_sites")
#undef mark_sites
#define mark_sites csg_private_mark_sites
#pragma push_macro("mass_into")
#undef mass_into
#define mass_into csg_private_mass_into
#pragma push_macro("may_launch")
#undef may_launch
#define may_launch csg_private_may_launch
#pragma push_macro("mean_at")
#undef mean_at
#define mean_at csg_private_mean_at
#pragma push_macro("measure_depths")
#undef measure_depths
#define measure_depths csg_private_measure_depths
#pragma push_macro("measure_orbits")
#undef measure_orbits
#define measure_orbits csg_private_measure_orbits
#pragma push_macro("measure_tiles")
#undef measure_tiles
#define measure_tiles csg_private_measure_tiles
#pragma push_macro("merge_links")
#undef merge_links
#define merge_links csg_private_merge_links
#pragma push_macro("merge_pools")
#undef merge_pools
#define merge_pools csg_private_merge_pools
#pragma push_macro("merge_wires")
#undef merge_wires
#define merge_wires csg_private_merge_wires
#pragma push_macro("midpoint_rule")
#undef midpoint_rule
#define midpoint_rule csg_private_midpoint_rule
#pragma push_macro("midpoints_kind")
#undef midpoints_kind
#define midpoints_kind csg_private_midpoints_kind
#pragma push_macro("mirror_cell")
#undef mirror_cell
#define mirror_cell csg_private_mirror_cell
#pragma push_macro("mirror_midpoints")
#undef mirror_midpoints
#define mirror_midpoints csg_private_mirror_midpoints
#pragma push_macro("mirror_ninth")
#undef mirror_ninth
#define mirror_ninth csg_private_mirror_ninth
#pragma push_macro("mirror_top_cell")
#undef mirror_top_cell
#define mirror_top_cell csg_private_mirror_top_cell
#pragma push_macro("mirroring")
#undef mirroring
#define mirroring csg_private_mirroring
#pragma push_macro("mirroring_of_child")
#undef mirroring_of_child
#define mirroring_of_child csg_private_mirroring_of_child
#pragma push_macro("modulo_5")
#undef modulo_5
#define modulo_5 csg_private_modulo_5
#pragma push_macro("move_on_carpet")
#undef move_on_carpet
#define move_on_carpet csg_private_move_on_carpet
#pragma push_macro("move_potential")
#undef move_potential
#define move_potential csg_private_move_potential
#pragma push_macro("move_sink")
#undef move_sink
#define move_sink csg_private_move_sink
#pragma push_macro("move_sinks")
#undef move_sinks
#define move_sinks csg_private_move_sinks
#pragma push_macro("move_sinks_of_cell")
#undef move_sinks_of_cell
#define move_sinks_of_cell csg_private_move_sinks_of_cell
#pragma push_macro("move_spare_chips")
#undef move_spare_chips
#define move_spare_chips csg_private_move_spare_chips
#pragma push_macro("multiply_matrices")
#undef multiply_matrices
#define multiply_matrices csg_private_multiply_matrices
#pragma push_macro("nearest_corner")
#undef nearest_corner
#define nearest_corner csg_private_nearest_corner
#pragma push_macro("neighbour_list")
#undef neighbour_list
#define neighbour_list csg_private_neighbour_list
#pragma push_macro("network")
#undef network
#define network csg_private_network
#pragma push_macro("network_arrays")
#undef network_arrays
#define network_arrays csg_private_network_arrays
#pragma push_macro("network_method")
#undef network_method
#define network_method csg_private_network_method
#pragma push_macro("network_words")
#undef network_words
#define network_words csg_private_network_words
#pragma push_macro("next_stretch")
#undef next_stretch
#define next_stretch csg_private_next_stretch
#pragma push_macro("node_weights")
#undef node_weights
#define node_weights csg_private_node_weights
#pragma push_macro("noise_tile")
#undef noise_tile
#define noise_tile csg_private_noise_tile
#pragma push_macro("note_change")
#undef note_change
#define note_change csg_private_note_change
#pragma push_macro("note_if_star")
#undef note_if_star
#define note_if_star csg_private_note_if_star
#pragma push_macro("note_of_exit")
#undef note_of_exit
#define note_of_exit csg_private_note_of_exit
#pragma push_macro("note_site")
#undef note_site
#define note_site csg_private_note_site
#pragma push_macro("note_topplings")
#undef note_topplings
#define note_topplings csg_private_note_topplings
#pragma push_macro("number_at")
#undef number_at
#define number_at csg_private_number_at
#pragma push_macro("number_orbits")
#undef number_orbits
#define number_orbits csg_private_number_orbits
#pragma push_macro("occupy")
#undef occupy
#define occupy csg_private_occupy
#pragma push_macro("occupy_site")
#undef occupy_site
#define occupy_site csg_private_occupy_site
#pragma push_macro("odds_of_second")
#undef odds_of_second
#define odds_of_second csg_private_odds_of_second
#pragma push_macro("offer_wave")
#undef offer_wave
#define offer_wave csg_private_offer_wave
#pragma push_macro("offset_leaks")
#undef offset_leaks
#define offset_leaks csg_private_offset_leaks
#pragma push_macro("only_number")
#undef only_number
#define only_number csg_private_only_number
#pragma push_macro("open_fractal")
#undef open_fractal
#define open_fractal csg_private_open_fractal
#pragma push_macro("open_line")
#undef open_line
#define open_line csg_private_open_line
#pragma push_macro("open_map")
#undef open_map
#define open_map csg_private_open_map
#pragma push_macro("open_scales")
#undef open_scales
#define open_scales csg_private_open_scales
#pragma push_macro("opposite")
#undef opposite
#define opposite csg_private_opposite
#pragma push_macro("orient_forest")
#undef orient_forest
#define orient_forest csg_private_orient_forest
#pragma push_macro("out_of_engine")
#undef out_of_engine
#define out_of_engine csg_private_out_of_engine
#pragma push_macro("outermost_level")
#undef outermost_level
#define outermost_level csg_private_outermost_level
#pragma push_macro("overloaded")
#undef overloaded
#define overloaded csg_private_overloaded
#pragma push_macro("own_range")
#undef own_range
#define own_range csg_private_own_range
#pragma push_macro("pass_chips_on")
#undef pass_chips_on
#define pass_chips_on csg_private_pass_chips_on
#pragma push_macro("pass_loads_back")
#undef pass_loads_back
#define pass_loads_back csg_private_pass_loads_back
#pragma push_macro("pass_visits_general")
#undef pass_visits_general
#define pass_visits_general csg_private_pass_visits_general
#pragma push_macro("pass_visits_unrolled")
#undef pass_visits_unrolled
#define pass_visits_unrolled csg_private_pass_visits_unrolled
#pragma push_macro("pass_wave_general")
#undef pass_wave_general
#define pass_wave_general csg_private_pass_wave_general
#pragma push_macro("pass_wave_unrolled")
#undef pass_wave_unrolled
#define pass_wave_unrolled csg_private_pass_wave_unrolled
#pragma push_macro("pattern_of_route")
#undef pattern_of_route
#define pattern_of_route csg_private_pattern_of_route
#pragma push_macro("pick_way")
#undef pick_way
#define pick_way csg_private_pick_way
#pragma push_macro("picks_second")
#undef picks_second
#define picks_second csg_private_picks_second
#pragma push_macro("pile_goal")
#undef pile_goal
#define pile_goal csg_private_pile_goal
#pragma push_macro("pile_plan")
#undef pile_plan
#define pile_plan csg_private_pile_plan
#pragma push_macro("place_children")
#undef place_children
#define place_children csg_private_place_children
#pragma push_macro("place_kind")
#undef place_kind
#define place_kind csg_private_place_kind
#pragma push_macro("place_series")
#undef place_series
#define place_series csg_private_place_series
#pragma push_macro("place_tile")
#undef place_tile
#define place_tile csg_private_place_tile
#pragma push_macro("place_tiles")
#undef place_tiles
#define place_tiles csg_private_place_tiles
#pragma push_macro("plan_axis")
#undef plan_axis
#define plan_axis csg_private_plan_axis
#pragma push_macro("plan_pile")
#undef plan_pile
#define plan_pile csg_private_plan_pile
#pragma push_macro("plan_reports")
#undef plan_reports
#define plan_reports csg_private_plan_reports
#pragma push_macro("plant_driven_tree")
#undef plant_driven_tree
#define plant_driven_tree csg_private_plant_driven_tree
#pragma push_macro("point")
#undef point
#define point csg_private_point
#pragma push_macro("poisson_on_fractal")
#undef poisson_on_fractal
#define poisson_on_fractal csg_private_poisson_on_fractal
#pragma push_macro("poisson_on_gasket")
#undef poisson_on_gasket
#define poisson_on_gasket csg_private_poisson_on_gasket
#pragma push_macro("poisson_on_lattice")
#undef poisson_on_lattice
#define poisson_on_lattice csg_private_poisson_on_lattice
#pragma push_macro("poisson_solve")
#undef poisson_solve
#define poisson_solve csg_private_poisson_solve
#pragma push_macro("pool_helper")
#undef pool_helper
#define pool_helper csg_private_pool_helper
#pragma push_macro("pool_is_stopped")
#undef pool_is_stopped
#define pool_is_stopped csg_private_pool_is_stopped
#pragma push_macro("pose_obstacle")
#undef pose_obstacle
#define pose_obstacle csg_private_pose_obstacle
#pragma push_macro("pose_problem")
#undef pose_problem
#define pose_problem csg_private_pose_problem
#pragma push_macro("prepare_networks")
#undef prepare_networks
#define prepare_networks csg_private_prepare_networks
#pragma push_macro("prove_topplings")
#undef prove_topplings
#define prove_topplings csg_private_prove_topplings
#pragma push_macro("push_forecast")
#undef push_forecast
#define push_forecast csg_private_push_forecast
#pragma push_macro("put_out_fire")
#undef put_out_fire
#define put_out_fire csg_private_put_out_fire
#pragma push_macro("queue_all_unstable")
#undef queue_all_unstable
#define queue_all_unstable csg_private_queue_all_unstable
#pragma push_macro("queue_block")
#undef queue_block
#define queue_block csg_private_queue_block
#pragma push_macro("queue_run")
#undef queue_run
#define queue_run csg_private_queue_run
#pragma push_macro("quota_of")
#undef quota_of
#define quota_of csg_private_quota_of
#pragma push_macro("read_as_ternary")
#undef read_as_ternary
#define read_as_ternary csg_private_read_as_ternary
#pragma push_macro("read_children_general")
#undef read_children_general
#define read_children_general csg_private_read_children_general
#pragma push_macro("read_children_unrolled")
#undef read_children_unrolled
#define read_children_unrolled csg_private_read_children_unrolled
#pragma push_macro("read_edge")
#undef read_edge
#define read_edge csg_private_read_edge
#pragma push_macro("read_slack_general")
#undef read_slack_general
#define read_slack_general csg_private_read_slack_general
#pragma push_macro("read_slack_unrolled")
#undef read_slack_unrolled
#define read_slack_unrolled csg_private_read_slack_unrolled
#pragma push_macro("read_unit")
#undef read_unit
#define read_unit csg_private_read_unit
#pragma push_macro("read_units")
#undef read_units
#define read_units csg_private_read_units
#pragma push_macro("real_mass_at")
#undef real_mass_at
#define real_mass_at csg_private_real_mass_at
#pragma push_macro("receive_chips")
#undef receive_chips
#define receive_chips csg_private_receive_chips
#pragma push_macro("record_unit_edges")
#undef record_unit_edges
#define record_unit_edges csg_private_record_unit_edges
#pragma push_macro("recurrent_on_fractal")
#undef recurrent_on_fractal
#define recurrent_on_fractal csg_private_recurrent_on_fractal
#pragma push_macro("recurrent_on_gasket")
#undef recurrent_on_gasket
#define recurrent_on_gasket csg_private_recurrent_on_gasket
#pragma push_macro("recurrent_on_lattice")
#undef recurrent_on_lattice
#define recurrent_on_lattice csg_private_recurrent_on_lattice
#pragma push_macro("recurrent_on_network")
#undef recurrent_on_network
#define recurrent_on_network csg_private_recurrent_on_network
#pragma push_macro("reduce_cell")
#undef reduce_cell
#define reduce_cell csg_private_reduce_cell
#pragma push_macro("reduce_in_rounds")
#undef reduce_in_rounds
#define reduce_in_rounds csg_private_reduce_in_rounds
#pragma push_macro("reduce_leaf")
#undef reduce_leaf
#define reduce_leaf csg_private_reduce_leaf
#pragma push_macro("reduce_midpoints")
#undef reduce_midpoints
#define reduce_midpoints csg_private_reduce_midpoints
#pragma push_macro("reduce_mixed")
#undef reduce_mixed
#define reduce_mixed csg_private_reduce_mixed
#pragma push_macro("reduce_own_part")
#undef reduce_own_part
#define reduce_own_part csg_private_reduce_own_part
#pragma push_macro("reduced_part")
#undef reduced_part
#define reduced_part csg_private_reduced_part
#pragma push_macro("refine_cell")
#undef refine_cell
#define refine_cell csg_private_refine_cell
#pragma push_macro("refine_cell_density")
#undef refine_cell_density
#define refine_cell_density csg_private_refine_cell_density
#pragma push_macro("refine_cell_idle")
#undef refine_cell_idle
#define refine_cell_idle csg_private_refine_cell_idle
#pragma push_macro("refine_cell_with")
#undef refine_cell_with
#define refine_cell_with csg_private_refine_cell_with
#pragma push_macro("refine_free_cell")
#undef refine_free_cell
#define refine_free_cell csg_private_refine_free_cell
#pragma push_macro("refine_guess")
#undef refine_guess
#define refine_guess csg_private_refine_guess
#pragma push_macro("refine_interior")
#undef refine_interior
#define refine_interior csg_private_refine_interior
#pragma push_macro("refine_listed")
#undef refine_listed
#define refine_listed csg_private_refine_listed
#pragma push_macro("refine_midpoints")
#undef refine_midpoints
#define refine_midpoints csg_private_refine_midpoints
#pragma push_macro("refine_tile")
#undef refine_tile
#define refine_tile csg_private_refine_tile
#pragma push_macro("refinement")
#undef refinement
#define refinement csg_private_refinement
#pragma push_macro("refiner")
#undef refiner
#define refiner csg_private_refiner
#pragma push_macro("refining")
#undef refining
#define refining csg_private_refining
#pragma push_macro("release")
#undef release
#define release csg_private_release
#pragma push_macro("release_all")
#undef release_all
#define release_all csg_private_release_all
#pragma push_macro("release_from_source")
#undef release_from_source
#define release_from_source csg_private_release_from_source
#pragma push_macro("release_generation")
#undef release_generation
#define release_generation csg_private_release_generation
#pragma push_macro("release_walkers")
#undef release_walkers
#define release_walkers csg_private_release_walkers
#pragma push_macro("remember_tile")
#undef remember_tile
#define remember_tile csg_private_remember_tile
#pragma push_macro("renew_forecast")
#undef renew_forecast
#define renew_forecast csg_private_renew_forecast
#pragma push_macro("renew_guess")
#undef renew_guess
#define renew_guess csg_private_renew_guess
#pragma push_macro("renew_odds")
#undef renew_odds
#define renew_odds csg_private_renew_odds
#pragma push_macro("renew_tables")
#undef renew_tables
#define renew_tables csg_private_renew_tables
#pragma push_macro("reorder")
#undef reorder
#define reorder csg_private_reorder
#pragma push_macro("reordering")
#undef reordering
#define reordering csg_private_reordering
#pragma push_macro("replace_by_mesh")
#undef replace_by_mesh
#define replace_by_mesh csg_private_replace_by_mesh
#pragma push_macro("report_carried")
#undef report_carried
#define report_carried csg_private_report_carried
#pragma push_macro("report_cell")
#undef report_cell
#define report_cell csg_private_report_cell
#pragma push_macro("report_outwards")
#undef report_outwards
#define report_outwards csg_private_report_outwards
#pragma push_macro("require_sinks_in_reach")
#undef require_sinks_in_reach
#define require_sinks_in_reach csg_private_require_sinks_in_reach
#pragma push_macro("reserve_weights")
#undef reserve_weights
#define reserve_weights csg_private_reserve_weights
#pragma push_macro("rewind_queue")
#undef rewind_queue
#define rewind_queue csg_private_rewind_queue
#pragma push_macro("root_work")
#undef root_work
#define root_work csg_private_root_work
#pragma push_macro("rotor")
#undef rotor
#define rotor csg_private_rotor
#pragma push_macro("rotor_cell")
#undef rotor_cell
#define rotor_cell csg_private_rotor_cell
#pragma push_macro("rotor_child")
#undef rotor_child
#define rotor_child csg_private_rotor_child
#pragma push_macro("rotor_edge")
#undef rotor_edge
#define rotor_edge csg_private_rotor_edge
#pragma push_macro("rotor_effect")
#undef rotor_effect
#define rotor_effect csg_private_rotor_effect
#pragma push_macro("rotor_side")
#undef rotor_side
#define rotor_side csg_private_rotor_side
#pragma push_macro("rotor_state")
#undef rotor_state
#define rotor_state csg_private_rotor_state
#pragma push_macro("rotor_view")
#undef rotor_view
#define rotor_view csg_private_rotor_view
#pragma push_macro("round_and_clear")
#undef round_and_clear
#define round_and_clear csg_private_round_and_clear
#pragma push_macro("round_potential")
#undef round_potential
#define round_potential csg_private_round_potential
#pragma push_macro("route_after")
#undef route_after
#define route_after csg_private_route_after
#pragma push_macro("route_in")
#undef route_in
#define route_in csg_private_route_in
#pragma push_macro("route_of_pattern")
#undef route_of_pattern
#define route_of_pattern csg_private_route_of_pattern
#pragma push_macro("row_of")
#undef row_of
#define row_of csg_private_row_of
#pragma push_macro("row_of_vertex")
#undef row_of_vertex
#define row_of_vertex csg_private_row_of_vertex
#pragma push_macro("run_cycle")
#undef run_cycle
#define run_cycle csg_private_run_cycle
#pragma push_macro("run_gradients")
#undef run_gradients
#define run_gradients csg_private_run_gradients
#pragma push_macro("run_on_network")
#undef run_on_network
#define run_on_network csg_private_run_on_network
#pragma push_macro("run_queue")
#undef run_queue
#define run_queue csg_private_run_queue
#pragma push_macro("run_rounds")
#undef run_rounds
#define run_rounds csg_private_run_rounds
#pragma push_macro("run_waves")
#undef run_waves
#define run_waves csg_private_run_waves
#pragma push_macro("run_waves_on")
#undef run_waves_on
#define run_waves_on csg_private_run_waves_on
#pragma push_macro("run_with")
#undef run_with
#define run_with csg_private_run_with
#pragma push_macro("sample_sites")
#undef sample_sites
#define sample_sites csg_private_sample_sites
#pragma push_macro("sample_tiles")
#undef sample_tiles
#define sample_tiles csg_private_sample_tiles
#pragma push_macro("sampled_index")
#undef sampled_index
#define sampled_index csg_private_sampled_index
#pragma push_macro("sandpile_task")
#undef sandpile_task
#define sandpile_task csg_private_sandpile_task
#pragma push_macro("scaled_conductance")
#undef scaled_conductance
#define scaled_conductance csg_private_scaled_conductance
#pragma push_macro("searched_vertex")
#undef searched_vertex
#define searched_vertex csg_private_searched_vertex
#pragma push_macro("second_child_of")
#undef second_child_of
#define second_child_of csg_private_second_child_of
#pragma push_macro("see_vertex")
#undef see_vertex
#define see_vertex csg_private_see_vertex
#pragma push_macro("send_chips")
#undef send_chips
#define send_chips csg_private_send_chips
#pragma push_macro("send_chips_general")
#undef send_chips_general
#define send_chips_general csg_private_send_chips_general
#pragma push_macro("send_chips_unrolled")
#undef send_chips_unrolled
#define send_chips_unrolled csg_private_send_chips_unrolled
#pragma push_macro("send_firings")
#undef send_firings
#define send_firings csg_private_send_firings
#pragma push_macro("send_more")
#undef send_more
#define send_more csg_private_send_more
#pragma push_macro("send_quotas")
#undef send_quotas
#define send_quotas csg_private_send_quotas
#pragma push_macro("send_two_each")
#undef send_two_each
#define send_two_each csg_private_send_two_each
#pragma push_macro("settle_again")
#undef settle_again
#define settle_again csg_private_settle_again
#pragma push_macro("settle_leaf")
#undef settle_leaf
#define settle_leaf csg_private_settle_leaf
#pragma push_macro("settle_midpoints")
#undef settle_midpoints
#define settle_midpoints csg_private_settle_midpoints
#pragma push_macro("settle_on_carpet")
#undef settle_on_carpet
#define settle_on_carpet csg_private_settle_on_carpet
#pragma push_macro("settle_on_line")
#undef settle_on_line
#define settle_on_line csg_private_settle_on_line
#pragma push_macro("settle_on_tree")
#undef settle_on_tree
#define settle_on_tree csg_private_settle_on_tree
#pragma push_macro("settle_origin")
#undef settle_origin
#define settle_origin csg_private_settle_origin
#pragma push_macro("settle_root")
#undef settle_root
#define settle_root csg_private_settle_root
#pragma push_macro("settle_roots")
#undef settle_roots
#define settle_roots csg_private_settle_roots
#pragma push_macro("settle_rotors")
#undef settle_rotors
#define settle_rotors csg_private_settle_rotors
#pragma push_macro("settle_sides")
#undef settle_sides
#define settle_sides csg_private_settle_sides
#pragma push_macro("settle_site_cells")
#undef settle_site_cells
#define settle_site_cells csg_private_settle_site_cells
#pragma push_macro("settle_top")
#undef settle_top
#define settle_top csg_private_settle_top
#pragma push_macro("settle_upwards")
#undef settle_upwards
#define settle_upwards csg_private_settle_upwards
#pragma push_macro("settle_wave_by_wave")
#undef settle_wave_by_wave
#define settle_wave_by_wave csg_private_settle_wave_by_wave
#pragma push_macro("share_rows")
#undef share_rows
#define share_rows csg_private_share_rows
#pragma push_macro("shared_elimination")
#undef shared_elimination
#define shared_elimination csg_private_shared_elimination
#pragma push_macro("shell_of")
#undef shell_of
#define shell_of csg_private_shell_of
#pragma push_macro("shortcut_map")
#undef shortcut_map
#define shortcut_map csg_private_shortcut_map
#pragma push_macro("shortfall")
#undef shortfall
#define shortfall csg_private_shortfall
#pragma push_macro("shrink_lattice")
#undef shrink_lattice
#define shrink_lattice csg_private_shrink_lattice
#pragma push_macro("shrink_lone_heap")
#undef shrink_lone_heap
#define shrink_lone_heap csg_private_shrink_lone_heap
#pragma push_macro("sides_from_outside")
#undef sides_from_outside
#define sides_from_outside csg_private_sides_from_outside
#pragma push_macro("sides_with")
#undef sides_with
#define sides_with csg_private_sides_with
#pragma push_macro("single_wave")
#undef single_wave
#define single_wave csg_private_single_wave
#pragma push_macro("sink_edge")
#undef sink_edge
#define sink_edge csg_private_sink_edge
#pragma push_macro("sink_gatherer")
#undef sink_gatherer
#define sink_gatherer csg_private_sink_gatherer
#pragma push_macro("sink_lanes")
#undef sink_lanes
#define sink_lanes csg_private_sink_lanes
#pragma push_macro("sink_mover")
#undef sink_mover
#define sink_mover csg_private_sink_mover
#pragma push_macro("sink_transfer")
#undef sink_transfer
#define sink_transfer csg_private_sink_transfer
#pragma push_macro("site")
#undef site
#define site csg_private_site
#pragma push_macro("skeleton_vertex")
#undef skeleton_vertex
#define skeleton_vertex csg_private_skeleton_vertex
#pragma push_macro("skeleton_visitor")
#undef skeleton_visitor
#define skeleton_visitor csg_private_skeleton_visitor
#pragma push_macro("skip_full_ball")
#undef skip_full_ball
#define skip_full_ball csg_private_skip_full_ball
#pragma push_macro("skip_taken")
#undef skip_taken
#define skip_taken csg_private_skip_taken
#pragma push_macro("smooth_cell")
#undef smooth_cell
#define smooth_cell csg_private_smooth_cell
#pragma push_macro("smooth_layer")
#undef smooth_layer
#define smooth_layer csg_private_smooth_layer
#pragma push_macro("smoother")
#undef smoother
#define smoother csg_private_smoother
#pragma push_macro("solve_above_parts")
#undef solve_above_parts
#define solve_above_parts csg_private_solve_above_parts
#pragma push_macro("solve_by_elimination")
#undef solve_by_elimination
#define solve_by_elimination csg_private_solve_by_elimination
#pragma push_macro("solve_coarse_layer")
#undef solve_coarse_layer
#define solve_coarse_layer csg_private_solve_coarse_layer
#pragma push_macro("solve_coarser_obstacle")
#undef solve_coarser_obstacle
#define solve_coarser_obstacle csg_private_solve_coarser_obstacle
#pragma push_macro("solve_coarser_pile")
#undef solve_coarser_pile
#define solve_coarser_pile csg_private_solve_coarser_pile
#pragma push_macro("solve_exit_problem")
#undef solve_exit_problem
#define solve_exit_problem csg_private_solve_exit_problem
#pragma push_macro("solve_folded_domain")
#undef solve_folded_domain
#define solve_folded_domain csg_private_solve_folded_domain
#pragma push_macro("solve_forecast")
#undef solve_forecast
#define solve_forecast csg_private_solve_forecast
#pragma push_macro("solve_in_parts")
#undef solve_in_parts
#define solve_in_parts csg_private_solve_in_parts
#pragma push_macro("solve_nodes")
#undef solve_nodes
#define solve_nodes csg_private_solve_nodes
#pragma push_macro("solve_on_domain")
#undef solve_on_domain
#define solve_on_domain csg_private_solve_on_domain
#pragma push_macro("solve_on_gasket")
#undef solve_on_gasket
#define solve_on_gasket csg_private_solve_on_gasket
#pragma push_macro("solve_outer")
#undef solve_outer
#define solve_outer csg_private_solve_outer
#pragma push_macro("solve_outer_corners")
#undef solve_outer_corners
#define solve_outer_corners csg_private_solve_outer_corners
#pragma push_macro("solve_piece")
#undef solve_piece
#define solve_piece csg_private_solve_piece
#pragma push_macro("solve_sandpile")
#undef solve_sandpile
#define solve_sandpile csg_private_solve_sandpile
#pragma push_macro("solve_where_fired")
#undef solve_where_fired
#define solve_where_fired csg_private_solve_where_fired
#pragma push_macro("solve_with_idle")
#undef solve_with_idle
#define solve_with_idle csg_private_solve_with_idle
#pragma push_macro("sphere_size")
#undef sphere_size
#define sphere_size csg_private_sphere_size
#pragma push_macro("split_mix")
#undef split_mix
#define split_mix csg_private_split_mix
#pragma push_macro("spread_from_guess")
#undef spread_from_guess
#define spread_from_guess csg_private_spread_from_guess
#pragma push_macro("spread_from_nothing")
#undef spread_from_nothing
#define spread_from_nothing csg_private_spread_from_nothing
#pragma push_macro("spread_heaps")
#undef spread_heaps
#define spread_heaps csg_private_spread_heaps
#pragma push_macro("spread_in_words_general")
#undef spread_in_words_general
#define spread_in_words_general csg_private_spread_in_words_general
#pragma push_macro("spread_in_words_unrolled")
#undef spread_in_words_unrolled
#define spread_in_words_unrolled csg_private_spread_in_words_unrolled
#pragma push_macro("spread_labels")
#undef spread_labels
#define spread_labels csg_private_spread_labels
#pragma push_macro("spread_mass")
#undef spread_mass
#define spread_mass csg_private_spread_mass
#pragma push_macro("spread_over_nodes")
#undef spread_over_nodes
#define spread_over_nodes csg_private_spread_over_nodes
#pragma push_macro("spread_over_piece")
#undef spread_over_piece
#define spread_over_piece csg_private_spread_over_piece
#pragma push_macro("spread_problem")
#undef spread_problem
#define spread_problem csg_private_spread_problem
#pragma push_macro("spread_turns")
#undef spread_turns
#define spread_turns csg_private_spread_turns
#pragma push_macro("spread_waves_general")
#undef spread_waves_general
#define spread_waves_general csg_private_spread_waves_general
#pragma push_macro("spread_waves_unrolled")
#undef spread_waves_unrolled
#define spread_waves_unrolled csg_private_spread_waves_unrolled
#pragma push_macro("spreading")
#undef spreading
#define spreading csg_private_spreading
#pragma push_macro("squares_across")
#undef squares_across
#define squares_across csg_private_squares_across
#pragma push_macro("stabilization")
#undef stabilization
#define stabilization csg_private_stabilization
#pragma push_macro("stabilize_and_drain")
#undef stabilize_and_drain
#define stabilize_and_drain csg_private_stabilize_and_drain
#pragma push_macro("stabilize_by_forecast")
#undef stabilize_by_forecast
#define stabilize_by_forecast csg_private_stabilize_by_forecast
#pragma push_macro("stabilize_checked")
#undef stabilize_checked
#define stabilize_checked csg_private_stabilize_checked
#pragma push_macro("stabilize_fractal")
#undef stabilize_fractal
#define stabilize_fractal csg_private_stabilize_fractal
#pragma push_macro("stabilize_gasket")
#undef stabilize_gasket
#define stabilize_gasket csg_private_stabilize_gasket
#pragma push_macro("stabilize_in_rounds")
#undef stabilize_in_rounds
#define stabilize_in_rounds csg_private_stabilize_in_rounds
#pragma push_macro("stabilize_lattice")
#undef stabilize_lattice
#define stabilize_lattice csg_private_stabilize_lattice
#pragma push_macro("stabilize_network")
#undef stabilize_network
#define stabilize_network csg_private_stabilize_network
#pragma push_macro("stabilize_problem")
#undef stabilize_problem
#define stabilize_problem csg_private_stabilize_problem
#pragma push_macro("stabilize_stretches")
#undef stabilize_stretches
#define stabilize_stretches csg_private_stabilize_stretches
#pragma push_macro("stabilize_task")
#undef stabilize_task
#define stabilize_task csg_private_stabilize_task
#pragma push_macro("star_agenda")
#undef star_agenda
#define star_agenda csg_private_star_agenda
#pragma push_macro("start_of_walker")
#undef start_of_walker
#define start_of_walker csg_private_start_of_walker
#pragma push_macro("start_search")
#undef start_search
#define start_search csg_private_start_search
#pragma push_macro("start_transfer")
#undef start_transfer
#define start_transfer csg_private_start_transfer
#pragma push_macro("start_wave_general")
#undef start_wave_general
#define start_wave_general csg_private_start_wave_general
#pragma push_macro("start_wave_unrolled")
#undef start_wave_unrolled
#define start_wave_unrolled csg_private_start_wave_unrolled
#pragma push_macro("state_for")
#undef state_for
#define state_for csg_private_state_for
#pragma push_macro("stencil_index")
#undef stencil_index
#define stencil_index csg_private_stencil_index
#pragma push_macro("step_on_skeleton")
#undef step_on_skeleton
#define step_on_skeleton csg_private_step_on_skeleton
#pragma push_macro("step_plan")
#undef step_plan
#define step_plan csg_private_step_plan
#pragma push_macro("stretch_capacity")
#undef stretch_capacity
#define stretch_capacity csg_private_stretch_capacity
#pragma push_macro("stretch_cursor")
#undef stretch_cursor
#define stretch_cursor csg_private_stretch_cursor
#pragma push_macro("stretch_vertex")
#undef stretch_vertex
#define stretch_vertex csg_private_stretch_vertex
#pragma push_macro("substitute")
#undef substitute
#define substitute csg_private_substitute
#pragma push_macro("subtract_numbers")
#undef subtract_numbers
#define subtract_numbers csg_private_subtract_numbers
#pragma push_macro("sum_cell")
#undef sum_cell
#define sum_cell csg_private_sum_cell
#pragma push_macro("sum_flows")
#undef sum_flows
#define sum_flows csg_private_sum_flows
#pragma push_macro("sum_range")
#undef sum_range
#define sum_range csg_private_sum_range
#pragma push_macro("sum_ways")
#undef sum_ways
#define sum_ways csg_private_sum_ways
#pragma push_macro("surroundings")
#undef surroundings
#define surroundings csg_private_surroundings
#pragma push_macro("surveyor")
#undef surveyor
#define surveyor csg_private_surveyor
#pragma push_macro("sweep_arrays")
#undef sweep_arrays
#define sweep_arrays csg_private_sweep_arrays
#pragma push_macro("sweep_excess")
#undef sweep_excess
#define sweep_excess csg_private_sweep_excess
#pragma push_macro("sweep_inner_vertices_general")
#undef sweep_inner_vertices_general
#define sweep_inner_vertices_general csg_private_sweep_inner_vertices_general
#pragma push_macro("sweep_inner_vertices_unrolled")
#undef sweep_inner_vertices_unrolled
#define sweep_inner_vertices_unrolled csg_private_sweep_inner_vertices_unrolled
#pragma push_macro("sweep_kind")
#undef sweep_kind
#define sweep_kind csg_private_sweep_kind
#pragma push_macro("sweep_layer")
#undef sweep_layer
#define sweep_layer csg_private_sweep_layer
#pragma push_macro("sweep_nodes")
#undef sweep_nodes
#define sweep_nodes csg_private_sweep_nodes
#pragma push_macro("sweep_runs")
#undef sweep_runs
#define sweep_runs csg_private_sweep_runs
#pragma push_macro("symmetry_search")
#undef symmetry_search
#define symmetry_search csg_private_symmetry_search
#pragma push_macro("table_entry")
#undef table_entry
#define table_entry csg_private_table_entry
#pragma push_macro("table_of")
#undef table_of
#define table_of csg_private_table_of
#pragma push_macro("table_store")
#undef table_store
#define table_store csg_private_table_store
#pragma push_macro("tabulate_indices")
#undef tabulate_indices
#define tabulate_indices csg_private_tabulate_indices
#pragma push_macro("tabulate_midpoint")
#undef tabulate_midpoint
#define tabulate_midpoint csg_private_tabulate_midpoint
#pragma push_macro("tabulate_steps")
#undef tabulate_steps
#define tabulate_steps csg_private_tabulate_steps
#pragma push_macro("tabulate_turns")
#undef tabulate_turns
#define tabulate_turns csg_private_tabulate_turns
#pragma push_macro("tabulate_vertices")
#undef tabulate_vertices
#define tabulate_vertices csg_private_tabulate_vertices
#pragma push_macro("take_batch_of_turns")
#undef take_batch_of_turns
#define take_batch_of_turns csg_private_take_batch_of_turns
#pragma push_macro("take_chips")
#undef take_chips
#define take_chips csg_private_take_chips
#pragma push_macro("take_domain_from_forecast")
#undef take_domain_from_forecast
#define take_domain_from_forecast csg_private_take_domain_from_forecast
#pragma push_macro("take_from_agenda")
#undef take_from_agenda
#define take_from_agenda csg_private_take_from_agenda
#pragma push_macro("take_gradient_step")
#undef take_gradient_step
#define take_gradient_step csg_private_take_gradient_step
#pragma push_macro("take_in_heights")
#undef take_in_heights
#define take_in_heights csg_private_take_in_heights
#pragma push_macro("take_leap")
#undef take_leap
#define take_leap csg_private_take_leap
#pragma push_macro("take_note_general")
#undef take_note_general
#define take_note_general csg_private_take_note_general
#pragma push_macro("take_note_unrolled")
#undef take_note_unrolled
#define take_note_unrolled csg_private_take_note_unrolled
#pragma push_macro("take_one_step")
#undef take_one_step
#define take_one_step csg_private_take_one_step
#pragma push_macro("take_over_edges")
#undef take_over_edges
#define take_over_edges csg_private_take_over_edges
#pragma push_macro("take_random_steps")
#undef take_random_steps
#define take_random_steps csg_private_take_random_steps
#pragma push_macro("take_steps_of_kind")
#undef take_steps_of_kind
#define take_steps_of_kind csg_private_take_steps_of_kind
#pragma push_macro("take_turns")
#undef take_turns
#define take_turns csg_private_take_turns
#pragma push_macro("task_pool")
#undef task_pool
#define task_pool csg_private_task_pool
#pragma push_macro("ternary_bytes")
#undef ternary_bytes
#define ternary_bytes csg_private_ternary_bytes
#pragma push_macro("threads_for_task")
#undef threads_for_task
#define threads_for_task csg_private_threads_for_task
#pragma push_macro("three_corner_kernel")
#undef three_corner_kernel
#define three_corner_kernel csg_private_three_corner_kernel
#pragma push_macro("three_corner_kernel_load")
#undef three_corner_kernel_load
#define three_corner_kernel_load csg_private_three_corner_kernel_load
#pragma push_macro("three_corner_kernel_pass")
#undef three_corner_kernel_pass
#define three_corner_kernel_pass csg_private_three_corner_kernel_pass
#pragma push_macro("three_corner_kernel_shuffles")
#undef three_corner_kernel_shuffles
#define three_corner_kernel_shuffles csg_private_three_corner_kernel_shuffles
#pragma push_macro("three_corner_kernel_start")
#undef three_corner_kernel_start
#define three_corner_kernel_start csg_private_three_corner_kernel_start
#pragma push_macro("three_corner_kernel_words")
#undef three_corner_kernel_words
#define three_corner_kernel_words csg_private_three_corner_kernel_words
#pragma push_macro("threshold_of")
#undef threshold_of
#define threshold_of csg_private_threshold_of
#pragma push_macro("tile_around")
#undef tile_around
#define tile_around csg_private_tile_around
#pragma push_macro("tile_cell")
#undef tile_cell
#define tile_cell csg_private_tile_cell
#pragma push_macro("tile_loop")
#undef tile_loop
#define tile_loop csg_private_tile_loop
#pragma push_macro("tile_size")
#undef tile_size
#define tile_size csg_private_tile_size
#pragma push_macro("tile_task")
#undef tile_task
#define tile_task csg_private_tile_task
#pragma push_macro("tiler")
#undef tiler
#define tiler csg_private_tiler
#pragma push_macro("tiling")
#undef tiling
#define tiling csg_private_tiling
#pragma push_macro("top_interior")
#undef top_interior
#define top_interior csg_private_top_interior
#pragma push_macro("topple_by_guess")
#undef topple_by_guess
#define topple_by_guess csg_private_topple_by_guess
#pragma push_macro("topple_by_waves")
#undef topple_by_waves
#define topple_by_waves csg_private_topple_by_waves
#pragma push_macro("topple_holding_debts")
#undef topple_holding_debts
#define topple_holding_debts csg_private_topple_holding_debts
#pragma push_macro("topple_nodes")
#undef topple_nodes
#define topple_nodes csg_private_topple_nodes
#pragma push_macro("topple_piece")
#undef topple_piece
#define topple_piece csg_private_topple_piece
#pragma push_macro("topple_place")
#undef topple_place
#define topple_place csg_private_topple_place
#pragma push_macro("topple_queue")
#undef topple_queue
#define topple_queue csg_private_topple_queue
#pragma push_macro("topple_square_in_waves")
#undef topple_square_in_waves
#define topple_square_in_waves csg_private_topple_square_in_waves
#pragma push_macro("topple_square_wave")
#undef topple_square_wave
#define topple_square_wave csg_private_topple_square_wave
#pragma push_macro("topple_until_stable")
#undef topple_until_stable
#define topple_until_stable csg_private_topple_until_stable
#pragma push_macro("topple_with")
#undef topple_with
#define topple_with csg_private_topple_with
#pragma push_macro("toppler")
#undef toppler
#define toppler csg_private_toppler
#pragma push_macro("toppling_height")
#undef toppling_height
#define toppling_height csg_private_toppling_height
#pragma push_macro("topplings_towards")
#undef topplings_towards
#define topplings_towards csg_private_topplings_towards
#pragma push_macro("total_conductance")
#undef total_conductance
#define total_conductance csg_private_total_conductance
#pragma push_macro("trace_block")
#undef trace_block
#define trace_block csg_private_trace_block
#pragma push_macro("trace_cell")
#undef trace_cell
#define trace_cell csg_private_trace_cell
#pragma push_macro("trace_marked")
#undef trace_marked
#define trace_marked csg_private_trace_marked
#pragma push_macro("traced_cell")
#undef traced_cell
#define traced_cell csg_private_traced_cell
#pragma push_macro("traced_child")
#undef traced_child
#define traced_child csg_private_traced_child
#pragma push_macro("transfer_start")
#undef transfer_start
#define transfer_start csg_private_transfer_start
#pragma push_macro("tree_work")
#undef tree_work
#define tree_work csg_private_tree_work
#pragma push_macro("trigger_child")
#undef trigger_child
#define trigger_child csg_private_trigger_child
#pragma push_macro("trigger_of_child")
#undef trigger_of_child
#define trigger_of_child csg_private_trigger_of_child
#pragma push_macro("try_particles")
#undef try_particles
#define try_particles csg_private_try_particles
#pragma push_macro("try_queue")
#undef try_queue
#define try_queue csg_private_try_queue
#pragma push_macro("try_queue_on")
#undef try_queue_on
#define try_queue_on csg_private_try_queue_on
#pragma push_macro("try_window")
#undef try_window
#define try_window csg_private_try_window
#pragma push_macro("turn_and_renew")
#undef turn_and_renew
#define turn_and_renew csg_private_turn_and_renew
#pragma push_macro("turn_by_table")
#undef turn_by_table
#define turn_by_table csg_private_turn_by_table
#pragma push_macro("turn_children")
#undef turn_children
#define turn_children csg_private_turn_children
#pragma push_macro("turn_midpoints")
#undef turn_midpoints
#define turn_midpoints csg_private_turn_midpoints
#pragma push_macro("turn_rules")
#undef turn_rules
#define turn_rules csg_private_turn_rules
#pragma push_macro("turn_table")
#undef turn_table
#define turn_table csg_private_turn_table
#pragma push_macro("turn_to_sinks")
#undef turn_to_sinks
#define turn_to_sinks csg_private_turn_to_sinks
#pragma push_macro("turn_upper_cell")
#undef turn_upper_cell
#define turn_upper_cell csg_private_turn_upper_cell
#pragma push_macro("turner")
#undef turner
#define turner csg_private_turner
#pragma push_macro("two_corner_kernel")
#undef two_corner_kernel
#define two_corner_kernel csg_private_two_corner_kernel
#pragma push_macro("two_corner_kernel_load")
#undef two_corner_kernel_load
#define two_corner_kernel_load csg_private_two_corner_kernel_load
#pragma push_macro("two_corner_kernel_pass")
#undef two_corner_kernel_pass
#define two_corner_kernel_pass csg_private_two_corner_kernel_pass
#pragma push_macro("two_corner_kernel_shuffles")
#undef two_corner_kernel_shuffles
#define two_corner_kernel_shuffles csg_private_two_corner_kernel_shuffles
#pragma push_macro("two_corner_kernel_start")
#undef two_corner_kernel_start
#define two_corner_kernel_start csg_private_two_corner_kernel_start
#pragma push_macro("two_corner_kernel_words")
#undef two_corner_kernel_words
#define two_corner_kernel_words csg_private_two_corner_kernel_words
#pragma push_macro("type_of")
#undef type_of
#define type_of csg_private_type_of
#pragma push_macro("unburn_onwards")
#undef unburn_onwards
#define unburn_onwards csg_private_unburn_onwards
#pragma push_macro("undo_avalanche")
#undef undo_avalanche
#define undo_avalanche csg_private_undo_avalanche
#pragma push_macro("unit_in")
#undef unit_in
#define unit_in csg_private_unit_in
#pragma push_macro("unload_children")
#undef unload_children
#define unload_children csg_private_unload_children
#pragma push_macro("unload_root")
#undef unload_root
#define unload_root csg_private_unload_root
#pragma push_macro("unloading")
#undef unloading
#define unloading csg_private_unloading
#pragma push_macro("unrest")
#undef unrest
#define unrest csg_private_unrest
#pragma push_macro("untopple_all")
#undef untopple_all
#define untopple_all csg_private_untopple_all
#pragma push_macro("untopple_marked")
#undef untopple_marked
#define untopple_marked csg_private_untopple_marked
#pragma push_macro("untopple_network")
#undef untopple_network
#define untopple_network csg_private_untopple_network
#pragma push_macro("untopple_unburnt")
#undef untopple_unburnt
#define untopple_unburnt csg_private_untopple_unburnt
#pragma push_macro("upper_record")
#undef upper_record
#define upper_record csg_private_upper_record
#pragma push_macro("usual_steps")
#undef usual_steps
#define usual_steps csg_private_usual_steps
#pragma push_macro("view_corner")
#undef view_corner
#define view_corner csg_private_view_corner
#pragma push_macro("view_rotor")
#undef view_rotor
#define view_rotor csg_private_view_rotor
#pragma push_macro("visit_free_cells")
#undef visit_free_cells
#define visit_free_cells csg_private_visit_free_cells
#pragma push_macro("visit_skeleton")
#undef visit_skeleton
#define visit_skeleton csg_private_visit_skeleton
#pragma push_macro("walk_backward")
#undef walk_backward
#define walk_backward csg_private_walk_backward
#pragma push_macro("walk_by_shortcuts")
#undef walk_by_shortcuts
#define walk_by_shortcuts csg_private_walk_by_shortcuts
#pragma push_macro("walk_forward")
#undef walk_forward
#define walk_forward csg_private_walk_forward
#pragma push_macro("walk_goes_on")
#undef walk_goes_on
#define walk_goes_on csg_private_walk_goes_on
#pragma push_macro("walk_on_core")
#undef walk_on_core
#define walk_on_core csg_private_walk_on_core
#pragma push_macro("walk_on_lattice")
#undef walk_on_lattice
#define walk_on_lattice csg_private_walk_on_lattice
#pragma push_macro("walk_on_table")
#undef walk_on_table
#define walk_on_table csg_private_walk_on_table
#pragma push_macro("walk_randomly")
#undef walk_randomly
#define walk_randomly csg_private_walk_randomly
#pragma push_macro("walked_place")
#undef walked_place
#define walked_place csg_private_walked_place
#pragma push_macro("walked_table")
#undef walked_table
#define walked_table csg_private_walked_table
#pragma push_macro("walker_stops_at")
#undef walker_stops_at
#define walker_stops_at csg_private_walker_stops_at
#pragma push_macro("way")
#undef way
#define way csg_private_way
#pragma push_macro("widest_row")
#undef widest_row
#define widest_row csg_private_widest_row
#pragma push_macro("wire_into_top")
#undef wire_into_top
#define wire_into_top csg_private_wire_into_top
#pragma push_macro("wire_leaks")
#undef wire_leaks
#define wire_leaks csg_private_wire_leaks
#pragma push_macro("wire_level")
#undef wire_level
#define wire_level csg_private_wire_level
#pragma push_macro("wire_top")
#undef wire_top
#define wire_top csg_private_wire_top
#pragma push_macro("word_above")
#undef word_above
#define word_above csg_private_word_above
#pragma push_macro("word_look_up")
#undef word_look_up
#define word_look_up csg_private_word_look_up
#pragma push_macro("word_of_triggers")
#undef word_of_triggers
#define word_of_triggers csg_private_word_of_triggers
#pragma push_macro("word_waves")
#undef word_waves
#define word_waves csg_private_word_waves
#pragma push_macro("wrap_walker")
#undef wrap_walker
#define wrap_walker csg_private_wrap_walker
#pragma push_macro("write_back_rows")
#undef write_back_rows
#define write_back_rows csg_private_write_back_rows
#pragma push_macro("write_first_notes")
#undef write_first_notes
#define write_first_notes csg_private_write_first_notes
#pragma push_macro("write_tables_general")
#undef write_tables_general
#define write_tables_general csg_private_write_tables_general
#pragma push_macro("write_tables_unrolled")
#undef write_tables_unrolled
#define write_tables_unrolled csg_private_write_tables_unrolled
