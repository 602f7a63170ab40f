using System.Collections.Frozen;

namespace ActorSsd.Workloads.Fio;

/// <summary>Every job option of fio 3.42 and of its common engines, by what becomes of it here.</summary>
internal static class FioOptionCatalog
{
    private static readonly FrozenDictionary<string, string> Aliases = Pairs("""
        readwrite=rw blocksize=bs blocksize_range=bsrange ba=blockalign io_limit=io_size fileoffset=offset timeout=runtime
        wait_for_previous=stonewall nr_files=nrfiles fill_fs=fill_device blocksize_unaligned=bs_unaligned ratemin=rate_min
        iodepth_batch=iodepth_batch_submit iodepth_batch_complete=iodepth_batch_complete_min allrandrepeat=randrepeat
        mem=iomem mem_align=iomem_align ratecycle=rate_cycle ss=steadystate ss_dur=steadystate_duration
        ss_ramp=steadystate_ramp_time ss_interval=steadystate_check_interval disable_bw=disable_bw_measurement
        log_max_value=log_window_value log_unix_epoch=log_alternate_epoch data_placement=dataplacement
        fdp_pli_select=plid_select fdp_pli=plids
        """);

    private static readonly FrozenSet<string> Supported = Words("""
        rw bs bssplit bsrange blockalign size io_size filesize offset offset_increment number_ios iodepth ioengine numjobs
        rwmixread rwmixwrite random_distribution random_generator norandommap randseed rate rate_iops rate_process runtime
        randrepeat time_based loops stonewall filename directory kb_base fsync fdatasync end_fsync fsync_on_close sync
        """);

    // They concern the host's processes, memory, files, data or reports, or only tune an option that is refused.
    private static readonly FrozenSet<string> Ignored = Words("""
        description name comm thread nice prio prioclass priohint cpumask cpus_allowed cpus_allowed_policy numa_cpu_nodes
        numa_mem_policy gpu_dev_id cgroup cgroup_nodelete cgroup_weight uid gid exec_prerun exec_postrun ioscheduler
        iomem iomem_align lockmem hugepage-size clocksource gtod_reduce gtod_cpu job_start_clock_id
        direct buffered atomic invalidate fadvise_hint fallocate overwrite filetype unique_filename openfiles
        file_service_type create_serialize create_fsync create_on_open allow_file_create allow_mounted_write unlink write_hint
        io_submit_mode iodepth_batch_submit iodepth_batch_complete_max softrandommap rwmixcycle rate_cycle
        zero_buffers refill_buffers scramble_buffers buffer_pattern buffer_compress_percentage buffer_compress_chunk
        dedupe_percentage dedupe_global dedupe_mode dedupe_working_set_percentage
        group_reporting new_group stats unit_base significant_figures unified_rw_reporting disk_util percentile_list
        clat_percentiles lat_percentiles slat_percentiles block_error_percentiles disable_lat disable_clat disable_slat
        disable_bw_measurement bwavgtime iopsavgtime per_job_logs write_iolog write_bw_log write_lat_log write_iops_log
        write_hist_log log_entries log_avg_msec log_hist_msec log_hist_coarseness log_window_value log_offset log_prio
        log_issue_time log_compression log_compression_cpus log_store_compressed log_alternate_epoch
        log_alternate_epoch_clock_id continue_on_error ignore_error error_dump exitall_on_error exit_what
        do_verify verify_policy verifysort verifysort_nr verify_interval verify_offset verify_pattern_interval verify_fatal
        verify_dump verify_async verify_backlog verify_backlog_batch verify_async_cpus experimental_verify verify_state_load
        verify_state_save verify_write_sequence verify_header_seed trim_verify_zero trim_backlog trim_backlog_batch
        read_iolog_chunked replay_no_stall replay_redirect replay_scale replay_align replay_time_scale replay_skip
        merge_blktrace_scalars merge_blktrace_iters thinktime_spin thinktime_blocks thinktime_blocks_type thinktime_iotime
        rate_ignore_thinktime latency_window latency_percentile latency_run flow_id flow_watermark flow_sleep
        steadystate_duration steadystate_ramp_time steadystate_check_interval spr_num_regions spr_op spr_cs plid_select plids
        dp_scheme random_sequence_stride userspace_reap nowait libaio_vectored hipri hipri_percentage fixedbufs registerfiles
        sqthread_poll sqthread_poll_cpu nonvectored uncached force_async cmd_type cmdprio_percentage cmdprio_class cmdprio
        cmdprio_hint cmdprio_bssplit
        """);

    // They would change the requests. Each is given with the values, if any, at which it does nothing.
    private static readonly FrozenDictionary<string, string> Refused = Pairs("""
        end_syncfs=0 write_barrier=0 sync_file_range readfua=0 writefua=0 write_mode=write read_mode=read verify_mode=read deac=0
        verify=0|none verify_only=0 verify_pattern trim_percentage=0 ramp_time=0 ramp_size=0 startdelay=0 thinktime=0
        thinkcycles=0 wait_for exitall=0 steadystate max_latency=0 latency_target=0 rate_min=0 rate_iops_min=0 flow=0
        iodepth_low iodepth_batch_complete_min=0|1 serialize_overlap=0 lockfile=none rw_sequencer=sequential
        percentage_random=100 percentage_sequential=0 bs_unaligned=0 bs_is_seq_rand=0 offset_align=0 num_range=1 sprandom=0
        nrfiles=1 filename_format opendir file_append=0 fill_device=0 create_only=0 pre_read=0 unlink_each_loop=0 profile
        read_iolog merge_blktrace_file fdp=0 dataplacement=none zonemode=none zonesize=0 zonecapacity=0 zonerange=0 zoneskip=0
        read_beyond_wp=0 max_open_zones=0 job_max_open_zones=0 ignore_zone_limits=0 zone_reset_threshold zone_reset_frequency
        recover_zbd_write_error=0 write_zone_remainder=0
        """);

    /// <summary>The option's main name; null if fio has no such option.</summary>
    public static string? MainName(string name) =>
        Supported.Contains(name) || Ignored.Contains(name) || Refused.ContainsKey(name) ? name : Aliases.GetValueOrDefault(name);

    public static string? Nearest(string name) =>
        Spelling.Nearest(name, new[] { Supported, Aliases.Keys.Concat(Ignored).Concat(Refused.Keys) }.SelectMany(Sorted));

    /// <summary>
    /// Whether the value is read for its meaning. <c>direct</c> and <c>buffered</c> decide a warning, and the names of files
    /// only tell the files apart.
    /// </summary>
    public static bool IsInterpreted(string name) =>
        name is "direct" or "buffered" || (!Ignored.Contains(name) && name is not ("filename" or "directory"));

    public static bool IsSupported(string name) => Supported.Contains(name);

    /// <summary>Throws if the option would change the requests in a way that is not modelled.</summary>
    public static void CheckEffect(FioOption option)
    {
        if (Refused.TryGetValue(option.Name, out string? idleValues)
            && !idleValues.Split('|', StringSplitOptions.RemoveEmptyEntries).Contains(option.Value.ToLowerInvariant()))
        {
            throw option.Fault("this would change the workload, and is not supported; " + option.Name switch
            {
                "ramp_time" or "ramp_size" => "remove it, and set workload.warm-up",
                "read_iolog" => "run that log as a trace",
                "verify" => "remove it; the setting verify = on checks every read",
                _ => "remove it to run the job without it",
            });
        }
    }

    private static IEnumerable<string> Sorted(IEnumerable<string> names) => names.Order(StringComparer.Ordinal);

    private static FrozenSet<string> Words(string text) =>
        text.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries).ToFrozenSet();

    private static FrozenDictionary<string, string> Pairs(string text) =>
        Words(text).Select(pair => pair.Split('=')).ToFrozenDictionary(pair => pair[0], pair => pair.ElementAtOrDefault(1) ?? "");
}
