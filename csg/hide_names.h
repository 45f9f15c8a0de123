/* Written by tools/private_names.py, which says why. Do not edit. */
/* clang-format off */
#pragma push_macro("ALL_JOINED")
#undef ALL_JOINED
#define ALL_JOINED csg_private_ALL_JOINED
#pragma push_macro("ALL_LARGE_AND_CONSTANT")
#undef ALL_LARGE_AND_CONSTANT
#define ALL_LARGE_AND_CONSTANT csg_private_ALL_LARGE_AND_CONSTANT
#pragma push_macro("ALL_TURNED")
#undef ALL_TURNED
#define ALL_TURNED csg_private_ALL_TURNED
#pragma push_macro("APPLY")
#undef APPLY
#pragma push_macro("BAND")
#undef BAND
#pragma push_macro("BATCH")
#undef BATCH
#pragma push_macro("BATCH_CELLS")
#undef BATCH_CELLS
#define BATCH_CELLS csg_private_BATCH_CELLS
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
#pragma push_macro("CORNER_PAIRS")
#undef CORNER_PAIRS
#define CORNER_PAIRS csg_private_CORNER_PAIRS
#pragma push_macro("CUBIC_SCALES")
#undef CUBIC_SCALES
#define CUBIC_SCALES csg_private_CUBIC_SCALES
#pragma push_macro("CURRENT")
#undef CURRENT
#define CURRENT csg_private_CURRENT
#pragma push_macro("DEFINE_BUILT_IN")
#undef DEFINE_BUILT_IN
#pragma push_macro("EMPTY")
#undef EMPTY
#define EMPTY csg_private_EMPTY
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
#pragma push_macro("FREE")
#undef FREE
#define FREE csg_private_FREE
#pragma push_macro("GENTLE_SWEEP")
#undef GENTLE_SWEEP
#pragma push_macro("GROUNDED")
#undef GROUNDED
#define GROUNDED csg_private_GROUNDED
#pragma push_macro("HAS_MOVED")
#undef HAS_MOVED
#define HAS_MOVED csg_private_HAS_MOVED
#pragma push_macro("HEAP_DEGREES")
#undef HEAP_DEGREES
#define HEAP_DEGREES csg_private_HEAP_DEGREES
#pragma push_macro("HEAP_DEVIATIONS")
#undef HEAP_DEVIATIONS
#define HEAP_DEVIATIONS csg_private_HEAP_DEVIATIONS
#pragma push_macro("HIGHER_EDGE")
#undef HIGHER_EDGE
#define HIGHER_EDGE csg_private_HIGHER_EDGE
#pragma push_macro("IDLE_ROUTE")
#undef IDLE_ROUTE
#define IDLE_ROUTE csg_private_IDLE_ROUTE
#pragma push_macro("JUMPING")
#undef JUMPING
#define JUMPING csg_private_JUMPING
#pragma push_macro("KINDS")
#undef KINDS
#define KINDS csg_private_KINDS
#pragma push_macro("KNOWN_BITS")
#undef KNOWN_BITS
#define KNOWN_BITS csg_private_KNOWN_BITS
#pragma push_macro("LARGEST_JUMP_OFFSET")
#undef LARGEST_JUMP_OFFSET
#define LARGEST_JUMP_OFFSET csg_private_LARGEST_JUMP_OFFSET
#pragma push_macro("LEAK")
#undef LEAK
#define LEAK csg_private_LEAK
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
#pragma push_macro("LOOPS")
#undef LOOPS
#pragma push_macro("LOWEST_EDGE")
#undef LOWEST_EDGE
#define LOWEST_EDGE csg_private_LOWEST_EDGE
#pragma push_macro("MAX_HELPERS")
#undef MAX_HELPERS
#define MAX_HELPERS csg_private_MAX_HELPERS
#pragma push_macro("MEASURED_CELLS")
#undef MEASURED_CELLS
#define MEASURED_CELLS csg_private_MEASURED_CELLS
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
#pragma push_macro("MOST_NOISE")
#undef MOST_NOISE
#pragma push_macro("MOST_PART_VARIANCE")
#undef MOST_PART_VARIANCE
#define MOST_PART_VARIANCE csg_private_MOST_PART_VARIANCE
#pragma push_macro("MOST_ROOTS")
#undef MOST_ROOTS
#define MOST_ROOTS csg_private_MOST_ROOTS
#pragma push_macro("NODES")
#undef NODES
#define NODES csg_private_NODES
#pragma push_macro("NODES_A_BATCH")
#undef NODES_A_BATCH
#define NODES_A_BATCH csg_private_NODES_A_BATCH
#pragma push_macro("NO_CELL_YET")
#undef NO_CELL_YET
#define NO_CELL_YET csg_private_NO_CELL_YET
#pragma push_macro("OCCUPIED")
#undef OCCUPIED
#define OCCUPIED csg_private_OCCUPIED
#pragma push_macro("ODDS_BITS")
#undef ODDS_BITS
#define ODDS_BITS csg_private_ODDS_BITS
#pragma push_macro("OUTSIDE_NODE")
#undef OUTSIDE_NODE
#define OUTSIDE_NODE csg_private_OUTSIDE_NODE
#pragma push_macro("OVERCORRECTION")
#undef OVERCORRECTION
#pragma push_macro("PATIENCE_GROWTH")
#undef PATIENCE_GROWTH
#define PATIENCE_GROWTH csg_private_PATIENCE_GROWTH
#pragma push_macro("PLANAR_SCALES")
#undef PLANAR_SCALES
#define PLANAR_SCALES csg_private_PLANAR_SCALES
#pragma push_macro("POLL_INTERVAL")
#undef POLL_INTERVAL
#define POLL_INTERVAL csg_private_POLL_INTERVAL
#pragma push_macro("PROGRESS_OF_TOP_VISITS")
#undef PROGRESS_OF_TOP_VISITS
#pragma push_macro("PUSH_CHIPS")
#undef PUSH_CHIPS
#define PUSH_CHIPS csg_private_PUSH_CHIPS
#pragma push_macro("REPORTING_LEVEL")
#undef REPORTING_LEVEL
#define REPORTING_LEVEL csg_private_REPORTING_LEVEL
#pragma push_macro("RESTRICT")
#undef RESTRICT
#define RESTRICT csg_private_RESTRICT
#pragma push_macro("ROUGH_PATIENCE")
#undef ROUGH_PATIENCE
#pragma push_macro("ROWS")
#undef ROWS
#define ROWS csg_private_ROWS
#pragma push_macro("SAMPLED_DEPTH")
#undef SAMPLED_DEPTH
#define SAMPLED_DEPTH csg_private_SAMPLED_DEPTH
#pragma push_macro("SEEN")
#undef SEEN
#define SEEN csg_private_SEEN
#pragma push_macro("SHORTEST_JUMP_PERIOD")
#undef SHORTEST_JUMP_PERIOD
#define SHORTEST_JUMP_PERIOD csg_private_SHORTEST_JUMP_PERIOD
#pragma push_macro("SHRINKAGE_FOR_TWO_CYCLES")
#undef SHRINKAGE_FOR_TWO_CYCLES
#pragma push_macro("SIGNIFICANCE")
#undef SIGNIFICANCE
#pragma push_macro("SILENT_ROUTE")
#undef SILENT_ROUTE
#define SILENT_ROUTE csg_private_SILENT_ROUTE
#pragma push_macro("SMALLEST_FORECAST")
#undef SMALLEST_FORECAST
#define SMALLEST_FORECAST csg_private_SMALLEST_FORECAST
#pragma push_macro("SMALLEST_HINTED_LEVEL")
#undef SMALLEST_HINTED_LEVEL
#define SMALLEST_HINTED_LEVEL csg_private_SMALLEST_HINTED_LEVEL
#pragma push_macro("SMALLEST_PATTERN")
#undef SMALLEST_PATTERN
#define SMALLEST_PATTERN csg_private_SMALLEST_PATTERN
#pragma push_macro("SMALLEST_ROOT")
#undef SMALLEST_ROOT
#define SMALLEST_ROOT csg_private_SMALLEST_ROOT
#pragma push_macro("SMALLEST_SHARED")
#undef SMALLEST_SHARED
#define SMALLEST_SHARED csg_private_SMALLEST_SHARED
#pragma push_macro("SMOOTH")
#undef SMOOTH
#define SMOOTH csg_private_SMOOTH
#pragma push_macro("SOME_OTHER_CELL")
#undef SOME_OTHER_CELL
#define SOME_OTHER_CELL csg_private_SOME_OTHER_CELL
#pragma push_macro("SPREADING_SOLVES")
#undef SPREADING_SOLVES
#define SPREADING_SOLVES csg_private_SPREADING_SOLVES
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
#pragma push_macro("TAKEN")
#undef TAKEN
#define TAKEN csg_private_TAKEN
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
#pragma push_macro("TOLERATED_HEAPS")
#undef TOLERATED_HEAPS
#pragma push_macro("TRIGGER_SLOTS")
#undef TRIGGER_SLOTS
#define TRIGGER_SLOTS csg_private_TRIGGER_SLOTS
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
#pragma push_macro("TYPICAL_DENSITY")
#undef TYPICAL_DENSITY
#pragma push_macro("UNBURNT")
#undef UNBURNT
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
#pragma push_macro("USUAL_PATIENCE")
#undef USUAL_PATIENCE
#pragma push_macro("VACANT")
#undef VACANT
#define VACANT csg_private_VACANT
#pragma push_macro("VERTICES_A_SINK")
#undef VERTICES_A_SINK
#define VERTICES_A_SINK csg_private_VERTICES_A_SINK
#pragma push_macro("VISITED")
#undef VISITED
#define VISITED csg_private_VISITED
#pragma push_macro("WAITING")
#undef WAITING
#define WAITING csg_private_WAITING
#pragma push_macro("WHOLE_TURN")
#undef WHOLE_TURN
#define WHOLE_TURN csg_private_WHOLE_TURN
#pragma push_macro("WORK_OF_VISIT")
#undef WORK_OF_VISIT
#pragma push_macro("WRAPPING")
#undef WRAPPING
#define WRAPPING csg_private_WRAPPING
#pragma push_macro("add_conductance")
#undef add_conductance
#define add_conductance csg_private_add_conductance
#pragma push_macro("add_extras")
#undef add_extras
#define add_extras csg_private_add_extras
#pragma push_macro("add_junction")
#undef add_junction
#define add_junction csg_private_add_junction
#pragma push_macro("add_numbers")
#undef add_numbers
#define add_numbers csg_private_add_numbers
#pragma push_macro("add_skeleton_triangle")
#undef add_skeleton_triangle
#define add_skeleton_triangle csg_private_add_skeleton_triangle
#pragma push_macro("add_top_edge")
#undef add_top_edge
#define add_top_edge csg_private_add_top_edge
#pragma push_macro("address_of_place")
#undef address_of_place
#define address_of_place csg_private_address_of_place
#pragma push_macro("advance_route")
#undef advance_route
#define advance_route csg_private_advance_route
#pragma push_macro("aggregate")
#undef aggregate
#define aggregate csg_private_aggregate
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
#pragma push_macro("answer_turns")
#undef answer_turns
#define answer_turns csg_private_answer_turns
#pragma push_macro("apply_cell")
#undef apply_cell
#define apply_cell csg_private_apply_cell
#pragma push_macro("apply_leaf")
#undef apply_leaf
#define apply_leaf csg_private_apply_leaf
#pragma push_macro("apply_lower_bound")
#undef apply_lower_bound
#define apply_lower_bound csg_private_apply_lower_bound
#pragma push_macro("are_same_numbers")
#undef are_same_numbers
#define are_same_numbers csg_private_are_same_numbers
#pragma push_macro("ascend_cell")
#undef ascend_cell
#define ascend_cell csg_private_ascend_cell
#pragma push_macro("ascend_open")
#undef ascend_open
#define ascend_open csg_private_ascend_open
#pragma push_macro("ask_cell")
#undef ask_cell
#define ask_cell csg_private_ask_cell
#pragma push_macro("attach")
#undef attach
#define attach csg_private_attach
#pragma push_macro("begin_single_wave")
#undef begin_single_wave
#define begin_single_wave csg_private_begin_single_wave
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
#pragma push_macro("burn_queue")
#undef burn_queue
#define burn_queue csg_private_burn_queue
#pragma push_macro("can_fire")
#undef can_fire
#define can_fire csg_private_can_fire
#pragma push_macro("carry_down")
#undef carry_down
#define carry_down csg_private_carry_down
#pragma push_macro("carry_up")
#undef carry_up
#define carry_up csg_private_carry_up
#pragma push_macro("cell_count")
#undef cell_count
#define cell_count csg_private_cell_count
#pragma push_macro("cell_summary")
#undef cell_summary
#define cell_summary csg_private_cell_summary
#pragma push_macro("cell_total")
#undef cell_total
#define cell_total csg_private_cell_total
#pragma push_macro("change_shortcuts")
#undef change_shortcuts
#define change_shortcuts csg_private_change_shortcuts
#pragma push_macro("change_way")
#undef change_way
#define change_way csg_private_change_way
#pragma push_macro("charge")
#undef charge
#define charge csg_private_charge
#pragma push_macro("charge_places")
#undef charge_places
#define charge_places csg_private_charge_places
#pragma push_macro("check_particles")
#undef check_particles
#define check_particles csg_private_check_particles
#pragma push_macro("check_sheet_room")
#undef check_sheet_room
#define check_sheet_room csg_private_check_sheet_room
#pragma push_macro("check_step")
#undef check_step
#define check_step csg_private_check_step
#pragma push_macro("child_answers")
#undef child_answers
#define child_answers csg_private_child_answers
#pragma push_macro("child_in_wave")
#undef child_in_wave
#define child_in_wave csg_private_child_in_wave
#pragma push_macro("child_trigger")
#undef child_trigger
#define child_trigger csg_private_child_trigger
#pragma push_macro("chips_before")
#undef chips_before
#define chips_before csg_private_chips_before
#pragma push_macro("chips_got_general")
#undef chips_got_general
#define chips_got_general csg_private_chips_got_general
#pragma push_macro("chips_got_unrolled")
#undef chips_got_unrolled
#define chips_got_unrolled csg_private_chips_got_unrolled
#pragma push_macro("chips_passed_on")
#undef chips_passed_on
#define chips_passed_on csg_private_chips_passed_on
#pragma push_macro("choose_kernels")
#undef choose_kernels
#define choose_kernels csg_private_choose_kernels
#pragma push_macro("choose_parents")
#undef choose_parents
#define choose_parents csg_private_choose_parents
#pragma push_macro("choose_root_level")
#undef choose_root_level
#define choose_root_level csg_private_choose_root_level
#pragma push_macro("choose_waves")
#undef choose_waves
#define choose_waves csg_private_choose_waves
#pragma push_macro("class_transfer")
#undef class_transfer
#define class_transfer csg_private_class_transfer
#pragma push_macro("clear_cell")
#undef clear_cell
#define clear_cell csg_private_clear_cell
#pragma push_macro("clear_gasket")
#undef clear_gasket
#define clear_gasket csg_private_clear_gasket
#pragma push_macro("clear_midpoints")
#undef clear_midpoints
#define clear_midpoints csg_private_clear_midpoints
#pragma push_macro("clear_origin")
#undef clear_origin
#define clear_origin csg_private_clear_origin
#pragma push_macro("clear_vertex")
#undef clear_vertex
#define clear_vertex csg_private_clear_vertex
#pragma push_macro("close_map")
#undef close_map
#define close_map csg_private_close_map
#pragma push_macro("close_notes")
#undef close_notes
#define close_notes csg_private_close_notes
#pragma push_macro("coarse_excess")
#undef coarse_excess
#define coarse_excess csg_private_coarse_excess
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
#pragma push_macro("copy_mirrored")
#undef copy_mirrored
#define copy_mirrored csg_private_copy_mirrored
#pragma push_macro("correct_domain")
#undef correct_domain
#define correct_domain csg_private_correct_domain
#pragma push_macro("count_cell")
#undef count_cell
#define count_cell csg_private_count_cell
#pragma push_macro("count_inflow")
#undef count_inflow
#define count_inflow csg_private_count_inflow
#pragma push_macro("count_places")
#undef count_places
#define count_places csg_private_count_places
#pragma push_macro("count_top_edges")
#undef count_top_edges
#define count_top_edges csg_private_count_top_edges
#pragma push_macro("count_unstable")
#undef count_unstable
#define count_unstable csg_private_count_unstable
#pragma push_macro("cut_across")
#undef cut_across
#define cut_across csg_private_cut_across
#pragma push_macro("density_so_far")
#undef density_so_far
#define density_so_far csg_private_density_so_far
#pragma push_macro("descend_cell")
#undef descend_cell
#define descend_cell csg_private_descend_cell
#pragma push_macro("descend_open")
#undef descend_open
#define descend_open csg_private_descend_open
#pragma push_macro("describe_shape")
#undef describe_shape
#define describe_shape csg_private_describe_shape
#pragma push_macro("describe_stall")
#undef describe_stall
#define describe_stall csg_private_describe_stall
#pragma push_macro("domain_counts")
#undef domain_counts
#define domain_counts csg_private_domain_counts
#pragma push_macro("dot_product")
#undef dot_product
#define dot_product csg_private_dot_product
#pragma push_macro("drain_pool")
#undef drain_pool
#define drain_pool csg_private_drain_pool
#pragma push_macro("draw_gasket_forest")
#undef draw_gasket_forest
#define draw_gasket_forest csg_private_draw_gasket_forest
#pragma push_macro("draw_real")
#undef draw_real
#define draw_real csg_private_draw_real
#pragma push_macro("edge_flows")
#undef edge_flows
#define edge_flows csg_private_edge_flows
#pragma push_macro("edge_way")
#undef edge_way
#define edge_way csg_private_edge_way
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
#pragma push_macro("exact_current")
#undef exact_current
#define exact_current csg_private_exact_current
#pragma push_macro("exit_box")
#undef exit_box
#define exit_box csg_private_exit_box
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
#pragma push_macro("fill_exit_law")
#undef fill_exit_law
#define fill_exit_law csg_private_fill_exit_law
#pragma push_macro("fill_midpoints")
#undef fill_midpoints
#define fill_midpoints csg_private_fill_midpoints
#pragma push_macro("fill_part")
#undef fill_part
#define fill_part csg_private_fill_part
#pragma push_macro("fill_potentials")
#undef fill_potentials
#define fill_potentials csg_private_fill_potentials
#pragma push_macro("fill_site")
#undef fill_site
#define fill_site csg_private_fill_site
#pragma push_macro("fill_tables_general")
#undef fill_tables_general
#define fill_tables_general csg_private_fill_tables_general
#pragma push_macro("fill_tables_unrolled")
#undef fill_tables_unrolled
#define fill_tables_unrolled csg_private_fill_tables_unrolled
#pragma push_macro("fill_vector_general")
#undef fill_vector_general
#define fill_vector_general csg_private_fill_vector_general
#pragma push_macro("fill_vector_unrolled")
#undef fill_vector_unrolled
#define fill_vector_unrolled csg_private_fill_vector_unrolled
#pragma push_macro("fills_cell")
#undef fills_cell
#define fills_cell csg_private_fills_cell
#pragma push_macro("find_currents")
#undef find_currents
#define find_currents csg_private_find_currents
#pragma push_macro("find_flags_general")
#undef find_flags_general
#define find_flags_general csg_private_find_flags_general
#pragma push_macro("find_flags_unrolled")
#undef find_flags_unrolled
#define find_flags_unrolled csg_private_find_flags_unrolled
#pragma push_macro("find_gains_general")
#undef find_gains_general
#define find_gains_general csg_private_find_gains_general
#pragma push_macro("find_gains_unrolled")
#undef find_gains_unrolled
#define find_gains_unrolled csg_private_find_gains_unrolled
#pragma push_macro("find_means")
#undef find_means
#define find_means csg_private_find_means
#pragma push_macro("find_recurrent")
#undef find_recurrent
#define find_recurrent csg_private_find_recurrent
#pragma push_macro("find_square_wave")
#undef find_square_wave
#define find_square_wave csg_private_find_square_wave
#pragma push_macro("find_step")
#undef find_step
#define find_step csg_private_find_step
#pragma push_macro("find_surroundings")
#undef find_surroundings
#define find_surroundings csg_private_find_surroundings
#pragma push_macro("find_tile")
#undef find_tile
#define find_tile csg_private_find_tile
#pragma push_macro("finish_forecast")
#undef finish_forecast
#define finish_forecast csg_private_finish_forecast
#pragma push_macro("fire")
#undef fire
#define fire csg_private_fire
#pragma push_macro("fire_node_general")
#undef fire_node_general
#define fire_node_general csg_private_fire_node_general
#pragma push_macro("fire_node_unrolled")
#undef fire_node_unrolled
#define fire_node_unrolled csg_private_fire_node_unrolled
#pragma push_macro("flow_along_edges")
#undef flow_along_edges
#define flow_along_edges csg_private_flow_along_edges
#pragma push_macro("follow_single_wave")
#undef follow_single_wave
#define follow_single_wave csg_private_follow_single_wave
#pragma push_macro("forecast_and_solve")
#undef forecast_and_solve
#define forecast_and_solve csg_private_forecast_and_solve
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
#pragma push_macro("four_corner_kernel_renew")
#undef four_corner_kernel_renew
#define four_corner_kernel_renew csg_private_four_corner_kernel_renew
#pragma push_macro("four_corner_kernel_start")
#undef four_corner_kernel_start
#define four_corner_kernel_start csg_private_four_corner_kernel_start
#pragma push_macro("fractal_poisson")
#undef fractal_poisson
#define fractal_poisson csg_private_fractal_poisson
#pragma push_macro("fresh_flags")
#undef fresh_flags
#define fresh_flags csg_private_fresh_flags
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
#pragma push_macro("give_chips")
#undef give_chips
#define give_chips csg_private_give_chips
#pragma push_macro("give_to_corner")
#undef give_to_corner
#define give_to_corner csg_private_give_to_corner
#pragma push_macro("gradient_search")
#undef gradient_search
#define gradient_search csg_private_gradient_search
#pragma push_macro("guess_from_coarser")
#undef guess_from_coarser
#define guess_from_coarser csg_private_guess_from_coarser
#pragma push_macro("guess_heights")
#undef guess_heights
#define guess_heights csg_private_guess_heights
#pragma push_macro("guess_spread_domain")
#undef guess_spread_domain
#define guess_spread_domain csg_private_guess_spread_domain
#pragma push_macro("has_mark")
#undef has_mark
#define has_mark csg_private_has_mark
#pragma push_macro("has_skeleton_parent")
#undef has_skeleton_parent
#define has_skeleton_parent csg_private_has_skeleton_parent
#pragma push_macro("has_triangle")
#undef has_triangle
#define has_triangle csg_private_has_triangle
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
#pragma push_macro("holds_unit_triangle")
#undef holds_unit_triangle
#define holds_unit_triangle csg_private_holds_unit_triangle
#pragma push_macro("idle_outside_ball")
#undef idle_outside_ball
#define idle_outside_ball csg_private_idle_outside_ball
#pragma push_macro("idle_transfer")
#undef idle_transfer
#define idle_transfer csg_private_idle_transfer
#pragma push_macro("image_place")
#undef image_place
#define image_place csg_private_image_place
#pragma push_macro("improve_potential")
#undef improve_potential
#define improve_potential csg_private_improve_potential
#pragma push_macro("index_of")
#undef index_of
#define index_of csg_private_index_of
#pragma push_macro("index_range")
#undef index_range
#define index_range csg_private_index_range
#pragma push_macro("inner_count")
#undef inner_count
#define inner_count csg_private_inner_count
#pragma push_macro("is_free_cell")
#undef is_free_cell
#define is_free_cell csg_private_is_free_cell
#pragma push_macro("is_joined_to_sink")
#undef is_joined_to_sink
#define is_joined_to_sink csg_private_is_joined_to_sink
#pragma push_macro("is_mixed_cell")
#undef is_mixed_cell
#define is_mixed_cell csg_private_is_mixed_cell
#pragma push_macro("is_overfull")
#undef is_overfull
#define is_overfull csg_private_is_overfull
#pragma push_macro("is_run_kept")
#undef is_run_kept
#define is_run_kept csg_private_is_run_kept
#pragma push_macro("is_uniform")
#undef is_uniform
#define is_uniform csg_private_is_uniform
#pragma push_macro("join_cells")
#undef join_cells
#define join_cells csg_private_join_cells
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
#pragma push_macro("keeps_steps")
#undef keeps_steps
#define keeps_steps csg_private_keeps_steps
#pragma push_macro("lane_waves")
#undef lane_waves
#define lane_waves csg_private_lane_waves
#pragma push_macro("larger_size")
#undef larger_size
#define larger_size csg_private_larger_size
#pragma push_macro("lay_out_box")
#undef lay_out_box
#define lay_out_box csg_private_lay_out_box
#pragma push_macro("lazy_kernel")
#undef lazy_kernel
#define lazy_kernel csg_private_lazy_kernel
#pragma push_macro("lazy_kernel_load")
#undef lazy_kernel_load
#define lazy_kernel_load csg_private_lazy_kernel_load
#pragma push_macro("lazy_kernel_pass")
#undef lazy_kernel_pass
#define lazy_kernel_pass csg_private_lazy_kernel_pass
#pragma push_macro("lazy_kernel_renew")
#undef lazy_kernel_renew
#define lazy_kernel_renew csg_private_lazy_kernel_renew
#pragma push_macro("lazy_kernel_start")
#undef lazy_kernel_start
#define lazy_kernel_start csg_private_lazy_kernel_start
#pragma push_macro("leave_edge")
#undef leave_edge
#define leave_edge csg_private_leave_edge
#pragma push_macro("leaves_out_general")
#undef leaves_out_general
#define leaves_out_general csg_private_leaves_out_general
#pragma push_macro("leaves_out_unrolled")
#undef leaves_out_unrolled
#define leaves_out_unrolled csg_private_leaves_out_unrolled
#pragma push_macro("link_blocks")
#undef link_blocks
#define link_blocks csg_private_link_blocks
#pragma push_macro("link_cell")
#undef link_cell
#define link_cell csg_private_link_cell
#pragma push_macro("link_node")
#undef link_node
#define link_node csg_private_link_node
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
#pragma push_macro("list_edges")
#undef list_edges
#define list_edges csg_private_list_edges
#pragma push_macro("list_exits")
#undef list_exits
#define list_exits csg_private_list_exits
#pragma push_macro("list_motions")
#undef list_motions
#define list_motions csg_private_list_motions
#pragma push_macro("list_on_border")
#undef list_on_border
#define list_on_border csg_private_list_on_border
#pragma push_macro("list_sets_of_directions")
#undef list_sets_of_directions
#define list_sets_of_directions csg_private_list_sets_of_directions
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
#pragma push_macro("load_batch_general")
#undef load_batch_general
#define load_batch_general csg_private_load_batch_general
#pragma push_macro("load_batch_unrolled")
#undef load_batch_unrolled
#define load_batch_unrolled csg_private_load_batch_unrolled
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
#pragma push_macro("look_up_bytes")
#undef look_up_bytes
#define look_up_bytes csg_private_look_up_bytes
#pragma push_macro("look_up_mass")
#undef look_up_mass
#define look_up_mass csg_private_look_up_mass
#pragma push_macro("mark_sites")
#undef mark_sites
#define mark_sites csg_private_mark_sites
#pragma push_macro("mean_at")
#undef mean_at
#define mean_at csg_private_mean_at
#pragma push_macro("measure_depths")
#undef measure_depths
#define measure_depths csg_private_measure_depths
#pragma push_macro("merge_edges")
#undef merge_edges
#define merge_edges csg_private_merge_edges
#pragma push_macro("midpoints_kind")
#undef midpoints_kind
#define midpoints_kind csg_private_midpoints_kind
#pragma push_macro("modulo_5")
#undef modulo_5
#define modulo_5 csg_private_modulo_5
#pragma push_macro("move_sinks")
#undef move_sinks
#define move_sinks csg_private_move_sinks
#pragma push_macro("move_sinks_of_cell")
#undef move_sinks_of_cell
#define move_sinks_of_cell csg_private_move_sinks_of_cell
#pragma push_macro("move_spare_chips")
#undef move_spare_chips
#define move_spare_chips csg_private_move_spare_chips
#pragma push_macro("nearest_corner")
#undef nearest_corner
#define nearest_corner csg_private_nearest_corner
#pragma push_macro("network")
#undef network
#define network csg_private_network
#pragma push_macro("node_weights")
#undef node_weights
#define node_weights csg_private_node_weights
#pragma push_macro("note_change")
#undef note_change
#define note_change csg_private_note_change
#pragma push_macro("note_site")
#undef note_site
#define note_site csg_private_note_site
#pragma push_macro("note_topplings")
#undef note_topplings
#define note_topplings csg_private_note_topplings
#pragma push_macro("number_at")
#undef number_at
#define number_at csg_private_number_at
#pragma push_macro("occupy")
#undef occupy
#define occupy csg_private_occupy
#pragma push_macro("occupy_site")
#undef occupy_site
#define occupy_site csg_private_occupy_site
#pragma push_macro("odds_of_second")
#undef odds_of_second
#define odds_of_second csg_private_odds_of_second
#pragma push_macro("offer_turn")
#undef offer_turn
#define offer_turn csg_private_offer_turn
#pragma push_macro("offset_leaks")
#undef offset_leaks
#define offset_leaks csg_private_offset_leaks
#pragma push_macro("only_number")
#undef only_number
#define only_number csg_private_only_number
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
#pragma push_macro("outermost_level")
#undef outermost_level
#define outermost_level csg_private_outermost_level
#pragma push_macro("overloaded")
#undef overloaded
#define overloaded csg_private_overloaded
#pragma push_macro("own_range")
#undef own_range
#define own_range csg_private_own_range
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
#pragma push_macro("passed_on")
#undef passed_on
#define passed_on csg_private_passed_on
#pragma push_macro("pick_way")
#undef pick_way
#define pick_way csg_private_pick_way
#pragma push_macro("picks_second")
#undef picks_second
#define picks_second csg_private_picks_second
#pragma push_macro("place_children")
#undef place_children
#define place_children csg_private_place_children
#pragma push_macro("place_pile")
#undef place_pile
#define place_pile csg_private_place_pile
#pragma push_macro("plan_reports")
#undef plan_reports
#define plan_reports csg_private_plan_reports
#pragma push_macro("plant_driven_tree")
#undef plant_driven_tree
#define plant_driven_tree csg_private_plant_driven_tree
#pragma push_macro("point")
#undef point
#define point csg_private_point
#pragma push_macro("poisson_solve")
#undef poisson_solve
#define poisson_solve csg_private_poisson_solve
#pragma push_macro("pool_is_stopped")
#undef pool_is_stopped
#define pool_is_stopped csg_private_pool_is_stopped
#pragma push_macro("prepare_networks")
#undef prepare_networks
#define prepare_networks csg_private_prepare_networks
#pragma push_macro("push_forecast")
#undef push_forecast
#define push_forecast csg_private_push_forecast
#pragma push_macro("queue_block")
#undef queue_block
#define queue_block csg_private_queue_block
#pragma push_macro("quota_at")
#undef quota_at
#define quota_at csg_private_quota_at
#pragma push_macro("read_as_ternary")
#undef read_as_ternary
#define read_as_ternary csg_private_read_as_ternary
#pragma push_macro("read_children_general")
#undef read_children_general
#define read_children_general csg_private_read_children_general
#pragma push_macro("read_children_unrolled")
#undef read_children_unrolled
#define read_children_unrolled csg_private_read_children_unrolled
#pragma push_macro("read_slack_general")
#undef read_slack_general
#define read_slack_general csg_private_read_slack_general
#pragma push_macro("read_slack_unrolled")
#undef read_slack_unrolled
#define read_slack_unrolled csg_private_read_slack_unrolled
#pragma push_macro("read_unit")
#undef read_unit
#define read_unit csg_private_read_unit
#pragma push_macro("real_mass_at")
#undef real_mass_at
#define real_mass_at csg_private_real_mass_at
#pragma push_macro("receive_chips")
#undef receive_chips
#define receive_chips csg_private_receive_chips
#pragma push_macro("record_unit_edges")
#undef record_unit_edges
#define record_unit_edges csg_private_record_unit_edges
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
#pragma push_macro("refinement")
#undef refinement
#define refinement csg_private_refinement
#pragma push_macro("refiner")
#undef refiner
#define refiner csg_private_refiner
#pragma push_macro("release")
#undef release
#define release csg_private_release
#pragma push_macro("release_all")
#undef release_all
#define release_all csg_private_release_all
#pragma push_macro("release_walkers")
#undef release_walkers
#define release_walkers csg_private_release_walkers
#pragma push_macro("renew_forecast")
#undef renew_forecast
#define renew_forecast csg_private_renew_forecast
#pragma push_macro("renew_odds")
#undef renew_odds
#define renew_odds csg_private_renew_odds
#pragma push_macro("renew_turns")
#undef renew_turns
#define renew_turns csg_private_renew_turns
#pragma push_macro("report_carried")
#undef report_carried
#define report_carried csg_private_report_carried
#pragma push_macro("report_cell")
#undef report_cell
#define report_cell csg_private_report_cell
#pragma push_macro("reserve_weights")
#undef reserve_weights
#define reserve_weights csg_private_reserve_weights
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
#pragma push_macro("round_potential")
#undef round_potential
#define round_potential csg_private_round_potential
#pragma push_macro("route_of")
#undef route_of
#define route_of csg_private_route_of
#pragma push_macro("row_of")
#undef row_of
#define row_of csg_private_row_of
#pragma push_macro("run_cycle")
#undef run_cycle
#define run_cycle csg_private_run_cycle
#pragma push_macro("run_gradients")
#undef run_gradients
#define run_gradients csg_private_run_gradients
#pragma push_macro("run_waves")
#undef run_waves
#define run_waves csg_private_run_waves
#pragma push_macro("run_waves_on")
#undef run_waves_on
#define run_waves_on csg_private_run_waves_on
#pragma push_macro("sandpile_task")
#undef sandpile_task
#define sandpile_task csg_private_sandpile_task
#pragma push_macro("scaled_conductance")
#undef scaled_conductance
#define scaled_conductance csg_private_scaled_conductance
#pragma push_macro("scatter")
#undef scatter
#define scatter csg_private_scatter
#pragma push_macro("scatter_once")
#undef scatter_once
#define scatter_once csg_private_scatter_once
#pragma push_macro("scatterer")
#undef scatterer
#define scatterer csg_private_scatterer
#pragma push_macro("see_vertex")
#undef see_vertex
#define see_vertex csg_private_see_vertex
#pragma push_macro("send_chips")
#undef send_chips
#define send_chips csg_private_send_chips
#pragma push_macro("settle_again")
#undef settle_again
#define settle_again csg_private_settle_again
#pragma push_macro("settle_on_tree")
#undef settle_on_tree
#define settle_on_tree csg_private_settle_on_tree
#pragma push_macro("settle_root")
#undef settle_root
#define settle_root csg_private_settle_root
#pragma push_macro("settle_roots")
#undef settle_roots
#define settle_roots csg_private_settle_roots
#pragma push_macro("settle_site_cells")
#undef settle_site_cells
#define settle_site_cells csg_private_settle_site_cells
#pragma push_macro("settle_top")
#undef settle_top
#define settle_top csg_private_settle_top
#pragma push_macro("settle_upwards")
#undef settle_upwards
#define settle_upwards csg_private_settle_upwards
#pragma push_macro("sheet_walk")
#undef sheet_walk
#define sheet_walk csg_private_sheet_walk
#pragma push_macro("shortcut_map")
#undef shortcut_map
#define shortcut_map csg_private_shortcut_map
#pragma push_macro("shortfall")
#undef shortfall
#define shortfall csg_private_shortfall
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
#pragma push_macro("smooth_cell")
#undef smooth_cell
#define smooth_cell csg_private_smooth_cell
#pragma push_macro("smooth_layer")
#undef smooth_layer
#define smooth_layer csg_private_smooth_layer
#pragma push_macro("smoother")
#undef smoother
#define smoother csg_private_smoother
#pragma push_macro("solve_by_elimination")
#undef solve_by_elimination
#define solve_by_elimination csg_private_solve_by_elimination
#pragma push_macro("solve_coarse_layer")
#undef solve_coarse_layer
#define solve_coarse_layer csg_private_solve_coarse_layer
#pragma push_macro("solve_exit_box")
#undef solve_exit_box
#define solve_exit_box csg_private_solve_exit_box
#pragma push_macro("solve_forecast")
#undef solve_forecast
#define solve_forecast csg_private_solve_forecast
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
#pragma push_macro("solve_sandpile")
#undef solve_sandpile
#define solve_sandpile csg_private_solve_sandpile
#pragma push_macro("sphere_size")
#undef sphere_size
#define sphere_size csg_private_sphere_size
#pragma push_macro("split_mix")
#undef split_mix
#define split_mix csg_private_split_mix
#pragma push_macro("spread")
#undef spread
#define spread csg_private_spread
#pragma push_macro("spread_at_density")
#undef spread_at_density
#define spread_at_density csg_private_spread_at_density
#pragma push_macro("spread_from_guess")
#undef spread_from_guess
#define spread_from_guess csg_private_spread_from_guess
#pragma push_macro("spread_from_nothing")
#undef spread_from_nothing
#define spread_from_nothing csg_private_spread_from_nothing
#pragma push_macro("spread_labels")
#undef spread_labels
#define spread_labels csg_private_spread_labels
#pragma push_macro("spread_mass")
#undef spread_mass
#define spread_mass csg_private_spread_mass
#pragma push_macro("spread_turns")
#undef spread_turns
#define spread_turns csg_private_spread_turns
#pragma push_macro("spread_waves_general")
#undef spread_waves_general
#define spread_waves_general csg_private_spread_waves_general
#pragma push_macro("spread_waves_unrolled")
#undef spread_waves_unrolled
#define spread_waves_unrolled csg_private_spread_waves_unrolled
#pragma push_macro("spread_with")
#undef spread_with
#define spread_with csg_private_spread_with
#pragma push_macro("spreading")
#undef spreading
#define spreading csg_private_spreading
#pragma push_macro("stabilize_in_rounds")
#undef stabilize_in_rounds
#define stabilize_in_rounds csg_private_stabilize_in_rounds
#pragma push_macro("stabilize_task")
#undef stabilize_task
#define stabilize_task csg_private_stabilize_task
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
#pragma push_macro("step_on_skeleton")
#undef step_on_skeleton
#define step_on_skeleton csg_private_step_on_skeleton
#pragma push_macro("substitute")
#undef substitute
#define substitute csg_private_substitute
#pragma push_macro("subtract_numbers")
#undef subtract_numbers
#define subtract_numbers csg_private_subtract_numbers
#pragma push_macro("sum_cell")
#undef sum_cell
#define sum_cell csg_private_sum_cell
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
#pragma push_macro("table_entry")
#undef table_entry
#define table_entry csg_private_table_entry
#pragma push_macro("table_of")
#undef table_of
#define table_of csg_private_table_of
#pragma push_macro("tabulate_indices")
#undef tabulate_indices
#define tabulate_indices csg_private_tabulate_indices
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
#pragma push_macro("take_gradient_step")
#undef take_gradient_step
#define take_gradient_step csg_private_take_gradient_step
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
#pragma push_macro("take_turns")
#undef take_turns
#define take_turns csg_private_take_turns
#pragma push_macro("take_turns_back")
#undef take_turns_back
#define take_turns_back csg_private_take_turns_back
#pragma push_macro("task_pool")
#undef task_pool
#define task_pool csg_private_task_pool
#pragma push_macro("ternary_bytes")
#undef ternary_bytes
#define ternary_bytes csg_private_ternary_bytes
#pragma push_macro("three_corner_kernel")
#undef three_corner_kernel
#define three_corner_kernel csg_private_three_corner_kernel
#pragma push_macro("three_corner_kernel_load")
#undef three_corner_kernel_load
#define three_corner_kernel_load csg_private_three_corner_kernel_load
#pragma push_macro("three_corner_kernel_pass")
#undef three_corner_kernel_pass
#define three_corner_kernel_pass csg_private_three_corner_kernel_pass
#pragma push_macro("three_corner_kernel_renew")
#undef three_corner_kernel_renew
#define three_corner_kernel_renew csg_private_three_corner_kernel_renew
#pragma push_macro("three_corner_kernel_start")
#undef three_corner_kernel_start
#define three_corner_kernel_start csg_private_three_corner_kernel_start
#pragma push_macro("tiler")
#undef tiler
#define tiler csg_private_tiler
#pragma push_macro("topple_by_guess")
#undef topple_by_guess
#define topple_by_guess csg_private_topple_by_guess
#pragma push_macro("topple_by_waves")
#undef topple_by_waves
#define topple_by_waves csg_private_topple_by_waves
#pragma push_macro("topple_in_steps")
#undef topple_in_steps
#define topple_in_steps csg_private_topple_in_steps
#pragma push_macro("topple_in_waves")
#undef topple_in_waves
#define topple_in_waves csg_private_topple_in_waves
#pragma push_macro("topple_network")
#undef topple_network
#define topple_network csg_private_topple_network
#pragma push_macro("topple_square_in_waves")
#undef topple_square_in_waves
#define topple_square_in_waves csg_private_topple_square_in_waves
#pragma push_macro("topple_square_wave")
#undef topple_square_wave
#define topple_square_wave csg_private_topple_square_wave
#pragma push_macro("topple_until_stable")
#undef topple_until_stable
#define topple_until_stable csg_private_topple_until_stable
#pragma push_macro("toppling_height")
#undef toppling_height
#define toppling_height csg_private_toppling_height
#pragma push_macro("total_conductance")
#undef total_conductance
#define total_conductance csg_private_total_conductance
#pragma push_macro("touches_busy")
#undef touches_busy
#define touches_busy csg_private_touches_busy
#pragma push_macro("transfer_start")
#undef transfer_start
#define transfer_start csg_private_transfer_start
#pragma push_macro("tree_work")
#undef tree_work
#define tree_work csg_private_tree_work
#pragma push_macro("trigger_child")
#undef trigger_child
#define trigger_child csg_private_trigger_child
#pragma push_macro("turn_cell")
#undef turn_cell
#define turn_cell csg_private_turn_cell
#pragma push_macro("turn_midpoints")
#undef turn_midpoints
#define turn_midpoints csg_private_turn_midpoints
#pragma push_macro("turn_rules")
#undef turn_rules
#define turn_rules csg_private_turn_rules
#pragma push_macro("turn_step")
#undef turn_step
#define turn_step csg_private_turn_step
#pragma push_macro("turn_table")
#undef turn_table
#define turn_table csg_private_turn_table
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
#pragma push_macro("two_corner_kernel_renew")
#undef two_corner_kernel_renew
#define two_corner_kernel_renew csg_private_two_corner_kernel_renew
#pragma push_macro("two_corner_kernel_start")
#undef two_corner_kernel_start
#define two_corner_kernel_start csg_private_two_corner_kernel_start
#pragma push_macro("type_of")
#undef type_of
#define type_of csg_private_type_of
#pragma push_macro("unburn_queue")
#undef unburn_queue
#define unburn_queue csg_private_unburn_queue
#pragma push_macro("undo_avalanche")
#undef undo_avalanche
#define undo_avalanche csg_private_undo_avalanche
#pragma push_macro("unload_children")
#undef unload_children
#define unload_children csg_private_unload_children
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
#pragma push_macro("walk_on_sheet")
#undef walk_on_sheet
#define walk_on_sheet csg_private_walk_on_sheet
#pragma push_macro("walk_randomly")
#undef walk_randomly
#define walk_randomly csg_private_walk_randomly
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
#pragma push_macro("work_out_turns")
#undef work_out_turns
#define work_out_turns csg_private_work_out_turns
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
